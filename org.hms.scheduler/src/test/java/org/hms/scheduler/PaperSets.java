package org.hms.scheduler;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;

/** The paper's 26 task sets. The optima, in joules, are those of its program under the HiGHS solver. */
final class PaperSets {
    private PaperSets() {}

    /** A task set on levels, with its least energy by method. */
    record PaperSet(String name, TaskSystem system, Map<String, Double> energy) {
        TaskSystem ideal() {
            return on(Systems::ideal);
        }

        TaskSystem shared() {
            return on(cluster -> Systems.clocked(cluster, true, Rational.ZERO));
        }

        private TaskSystem on(UnaryOperator<Cluster> change) {
            return system.withPlatform(new Platform(
                    "P", system.platform().clusters().stream().map(change).toList()));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static List<PaperSet> all() {
        try (InputStream file = PaperSets.class.getResourceAsStream("paper-sets.csv")) {
            List<String[]> rows = new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
            return rows.stream().skip(1).map(row -> read(rows.get(0), row)).toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static List<PaperSet> constrained() {
        return all().stream().filter(set -> set.name.startsWith("Constrained")).toList();
    }

    private static PaperSet read(String[] header, String[] row) {
        Platform platform = row[0].startsWith("Implicit")
                ? Systems.platform(Systems.big(2), Systems.little(6))
                : Systems.platform(Systems.big(1), Systems.little(1));
        Map<String, Double> energy = new HashMap<>();
        IntStream.range(2, row.length)
                .filter(column -> !row[column].isEmpty())
                .forEach(column -> energy.put(header[column], Double.valueOf(row[column])));
        return new PaperSet(row[0], Systems.system(platform, row[1].split(";")), energy);
    }
}
