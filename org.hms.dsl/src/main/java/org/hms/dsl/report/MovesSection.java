package org.hms.dsl.report;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.table.Moves;
import org.hms.scheduler.model.Slice;

/** The report's list of the tasks whose jobs differ from an earlier table's, and so have to be tested again. */
final class MovesSection {
    private MovesSection() {}

    static void add(Markup page, List<Moves.Move> moves) {
        page.add("<section id=\"moves\">\n<h2>What moved <small>against the earlier table</small></h2>\n");
        if (!moves.isEmpty()) {
            page.table("Task", "Jobs that differ", "Cores", "Frequencies", "");
            moves.forEach(move -> row(page, move));
            page.endTable();
        }
        page.add(
                "<p class=\"hint\">Every {}job has the times, cores and frequencies that it had.</p>\n</section>\n",
                moves.isEmpty() ? "" : "other ");
    }

    private static void row(Markup page, Moves.Move move) {
        String jobs = Figures.count(move.moved().size()) + " of " + Figures.count(move.jobs());
        page.row(
                move.task(),
                move.now().isEmpty() ? "removed" : move.before().isEmpty() ? jobs + ", new" : jobs,
                change(move, MovesSection::cores),
                change(move, Figures::frequencies),
                Markup.bar((double) move.moved().size() / Math.max(1, move.jobs()), Palette.cluster(0)));
    }

    /** "before → now", or one of them if the other is the same or missing. */
    private static String change(Moves.Move move, Function<List<Slice>, String> words) {
        return Stream.of(move.before(), move.now())
                .filter(slices -> !slices.isEmpty())
                .map(words)
                .distinct()
                .collect(Collectors.joining(" → "));
    }

    private static String cores(List<Slice> slices) {
        return slices.stream()
                .map(slice -> slice.cluster() + " " + slice.core())
                .distinct()
                .sorted()
                .collect(Collectors.joining(", "));
    }
}
