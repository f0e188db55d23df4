package org.hms.dsl.ide.lsp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.ide.Verdict;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.VerifiedTable;
import org.jspecify.annotations.Nullable;

/** Answers {@code hms/report}. */
final class Reports {
    private Reports() {}

    static Extensions.@Nullable Report of(@Nullable Verdict verdict, Extensions.ReportParams params) {
        if (verdict == null || verdict.systems().isEmpty()) {
            return null;
        }
        int offset = new Positions(verdict.text()).offset(params.position());
        SystemStatus status = verdict.systems().stream()
                .filter(system -> system.keyword().offset() <= offset)
                .reduce((earlier, later) -> later)
                .orElse(verdict.systems().get(0));
        VerifiedTable table = status.table();
        if (table == null) {
            return new Extensions.Report(status.name(), status.line(), null, null);
        }
        // The same specification always gives the same table.
        String id = UUID.nameUUIDFromBytes(table.specification().toString().getBytes(StandardCharsets.UTF_8))
                .toString();
        return new Extensions.Report(status.name(), status.line(), id, id.equals(params.known()) ? null : html(table));
    }

    private static String html(VerifiedTable table) {
        StringBuilder page = new StringBuilder();
        try {
            ScheduleReport.write(table, page);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return page.toString();
    }
}
