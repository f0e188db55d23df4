package org.hms.dsl.ide;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.report.Figures;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.VerifiedModes;
import org.hms.scheduler.model.Modes;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one modes block.
 *
 * @param lines above the block and each of its changes
 * @param verified its tables and change points, once there are any
 * @param isPending whether a later step of the check may still find them
 */
public record ModesStatus(
        String name,
        Region keyword,
        List<SystemStatus.Line> lines,
        @Nullable VerifiedModes verified,
        boolean isPending) {
    static ModesStatus without(Entry block, String line, boolean isPending) {
        Region keyword = block.origin().keyword();
        return new ModesStatus(block.name(), keyword, List.of(new SystemStatus.Line(keyword, line)), null, isPending);
    }

    static ModesStatus of(Entry block, VerifiedModes verified) {
        Modes modes = verified.modes();
        Region keyword = block.origin().keyword();
        StringJoiner line = new StringJoiner(" · ")
                .add("Fits")
                .add(Words.count(modes.modes().size(), "mode"));
        verified.audit().typicalPower(modes).ifPresent(watts -> line.add("typical power " + Figures.si(watts, "W")));
        verified.audit().batteryLife(modes).ifPresent(seconds -> line.add("battery lasts " + Measures.life(seconds)));
        List<SystemStatus.Line> lines = new ArrayList<>(List.of(new SystemStatus.Line(keyword, line.toString())));
        List<Entry> changes = block.all(Keyword.CHANGE);
        for (int i = 0; i < changes.size(); i++) {
            lines.add(new SystemStatus.Line(
                    changes.get(i).origin().keyword(),
                    "worst delay " + Measures.delay(modes.changes().get(i), verified.audit())));
        }
        return new ModesStatus(block.name(), keyword, lines, verified, false);
    }
}
