package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** All the C of one system, or of some modes: the tables, the channels, and what ties them to a port. */
final class CProgram {
    static final String MODE = ".mode.c";
    static final String CHANNELS = ".channels.c";
    static final String CHANNELS_HEADER = ".channels.h";

    final String name;
    final List<String> tasks;
    final List<CTable> tables = new ArrayList<>();
    final List<CChannel> channels;
    final long fingerprint;
    final Stamp stamp;
    private final @Nullable ModesPlan modes;

    private CProgram(String name, List<VerifiedTable> verified, List<Plan> plans, @Nullable ModesPlan modes) {
        this.name = name;
        this.modes = modes;
        tasks = modes != null
                ? modes.tasks()
                : plans.get(0).system().tasks().stream().map(Task::name).toList();
        fingerprint = modes != null ? modes.fingerprint() : plans.get(0).fingerprint();
        stamp = verified.get(0).stamp();
        channels = CChannel.of(plans, modes != null ? modes.changes() : List.of());
        for (int i = 0; i < plans.size(); i++) {
            tables.add(new CTable(plans.get(i), verified.get(i).audit(), this));
        }
    }

    static CProgram of(VerifiedTable table) {
        return new CProgram(
                table.system().name(), List.of(table), List.of(Plan.of(table.specification(), table.schedule())), null);
    }

    static CProgram of(VerifiedModes verified) {
        ModesPlan plan = ModesPlan.of(verified);
        return new CProgram(verified.modes().name(), verified.tables(), plan.plans(), plan);
    }

    /** The files of those outputs that are firmware. Writing one throws {@link OutputRefusedException} if it cannot be made. */
    List<Artifact> artifacts(Set<Output> outputs) {
        Map<String, Artifact> artifacts = new LinkedHashMap<>();
        List<Artifact> all = new ArrayList<>(outputs.stream().anyMatch(Output::isFirmware) ? portable() : List.of());
        outputs.stream()
                .sorted()
                .flatMap(output -> output.port().stream())
                .forEach(port -> all.addAll(port.artifacts(this)));
        all.forEach(artifact -> artifacts.putIfAbsent(artifact.name(), artifact));
        return new ArrayList<>(artifacts.values());
    }

    private List<Artifact> portable() {
        ProgramTemplates templates = new ProgramTemplates(this);
        List<Artifact> artifacts = new ArrayList<>();
        for (CTable table : tables) {
            artifacts.add(new Artifact(
                    hasModes() ? name + "." + table.system().name() + MODE : Output.C.fileName(name), out -> {
                        table.refuseWhatOverflows();
                        new CTemplates(table).writeSource(out);
                        out.write(hasModes() ? CTable.unixLines(new PortTemplates(table).mode()) : "");
                    }));
        }
        artifacts.add(text(CTable.HEADER, templates::header));
        List<String> runtime = new ArrayList<>(RuntimeFiles.DISPATCHER);
        if (hasModes()) {
            artifacts.add(text(Output.C.fileName(""), templates::modes));
            artifacts.add(text(CPort.TASKS, templates::tasks));
            runtime.addAll(CPort.COMMON);
        }
        if (!channels.isEmpty()) {
            artifacts.add(text(CHANNELS, templates::channels));
            artifacts.add(text(CHANNELS_HEADER, templates::channelsHeader));
            runtime.addAll(RuntimeFiles.CHANNELS);
        }
        runtime.forEach(path -> artifacts.add(RuntimeFiles.copy(path)));
        return artifacts;
    }

    Artifact text(String suffix, Supplier<CharSequence> template) {
        return new Artifact(name + suffix, out -> out.write(CTable.unixLines(template.get())));
    }

    boolean hasModes() {
        return modes != null;
    }

    boolean needsTimings() {
        return hasModes() || channels.stream().anyMatch(each -> each.channel.logical());
    }

    List<ChangePoints> changes() {
        return Objects.requireNonNull(modes).changes();
    }

    int number(String mode) {
        return Objects.requireNonNull(modes).number(mode);
    }

    long leadTicks() {
        return Objects.requireNonNull(modes).leadTicks();
    }

    int timerCount() {
        return tables.stream().mapToInt(CTable::timerCount).max().orElseThrow();
    }

    /** For each task in turn, the C for its ends of channels. One that reads its own channel does that first. */
    List<List<String>> ends() {
        Map<String, List<String>> ends = new LinkedHashMap<>();
        tasks.forEach(task -> ends.put(task, new ArrayList<>()));
        for (int number = 0; number < channels.size(); number++) {
            CChannel each = channels.get(number);
            for (int reader = 0; reader < each.readers.size(); reader++) {
                Objects.requireNonNull(ends.get(each.readers.get(reader)))
                        .add("{&channel_" + number + ", " + reader + "u}");
            }
            Objects.requireNonNull(ends.get(each.channel.writer())).add("{&channel_" + number + ", HMS_NONE}");
        }
        return List.copyOf(ends.values());
    }

    /** Where each task's ends begin among all, and then their number. */
    List<Integer> firstEnds() {
        List<Integer> firsts = new ArrayList<>(List.of(0));
        ends().forEach(own -> firsts.add(firsts.get(firsts.size() - 1) + own.size()));
        return firsts;
    }
}
