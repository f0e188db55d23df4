package org.hms.dsl.sweep;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.Csv;
import org.hms.dsl.generator.Literals;
import org.hms.dsl.report.Figures;
import org.hms.dsl.report.SweepPlot;
import org.hms.dsl.table.Cost;
import org.hms.dsl.table.Measures;
import org.hms.dsl.table.Stamp;
import org.jspecify.annotations.Nullable;

/** What each system costs at each point of a sweep, and the files that show it. */
public record SweepResults(List<Sweep.Row> rows) {
    /** The names of {@link #figures} in JSON and CSV. */
    public static final List<String> FIGURES =
            List.of("average_power_w", "lower_bound_w", "typical_power_w", "battery_life_s");

    public static List<@Nullable Double> figures(Sweep.Row row) {
        Cost cost = row.cost();
        return cost == null
                ? Collections.nCopies(FIGURES.size(), null)
                : Arrays.asList(cost.average(), cost.bound(), cost.typical(), cost.battery());
    }

    /** The names that were set, in order. */
    public List<String> constants() {
        return List.copyOf(rows.get(0).point().set().keySet());
    }

    /** Whether a system is without errors at any point. */
    public boolean hasModel(String name) {
        return rows.stream().anyMatch(row -> row.system().equals(name) && row.stamp() != null);
    }

    /** The headings of {@link #cells}. */
    public List<String> headings() {
        return Stream.of(
                        List.of("system", "platform"),
                        constants(),
                        List.of("power", "bound", "typical", "battery, or why there is no table"))
                .flatMap(List::stream)
                .toList();
    }

    /** The rows in words. */
    public List<List<String>> cells(DoubleFunction<String> power) {
        return rows.stream().map(row -> cells(row, power)).toList();
    }

    private static List<String> cells(Sweep.Row row, DoubleFunction<String> power) {
        List<String> cells = new ArrayList<>(List.of(row.system(), row.platform()));
        cells.addAll(row.point().set().values());
        figures(row).subList(0, 3).forEach(watts -> cells.add(watts == null ? "-" : power.apply(watts)));
        Double life = figures(row).get(3);
        cells.add(life == null ? row.reason() : Measures.life(life));
        return cells;
    }

    public void csv(Writer out) throws IOException {
        Csv csv = new Csv(
                out,
                Stream.of(
                                List.of("system", "platform"),
                                constants().stream().map(Csv::text).toList(),
                                FIGURES,
                                List.of("reason", Stamp.VERSION_FIELD, Stamp.DIGEST_FIELD))
                        .flatMap(List::stream)
                        .toList());
        for (Sweep.Row row : rows) {
            List<@Nullable String> fields = new ArrayList<>(List.of(Csv.text(row.system()), Csv.text(row.platform())));
            row.point()
                    .set()
                    .values()
                    .forEach(value -> fields.add(value.matches("[0-9][\\w. ]*") ? value : Csv.text(value)));
            figures(row).forEach(figure -> fields.add(figure == null ? null : Literals.decimal(figure)));
            fields.add(Csv.text(row.reason()));
            Stamp stamp = row.stamp();
            fields.add(Stamp.release());
            fields.add(stamp == null ? null : stamp.digest());
            csv.printRecord(fields.toArray());
        }
    }

    public List<Artifact> files() {
        List<Artifact> files = new ArrayList<>(List.of(new Artifact("sweep.csv", this::csv), page()));
        for (SweepPlot plot : plots()) {
            files.add(new Artifact(plot.system() + ".power.svg", out -> out.write(plot.power())));
            plot.batteryLife()
                    .ifPresent(svg -> files.add(new Artifact(plot.system() + ".battery.svg", out -> out.write(svg))));
        }
        return files;
    }

    /** The plots and the rows on one page. */
    public Artifact page() {
        return new Artifact(
                "sweep.html",
                out -> out.write(
                        SweepPlot.page(plots(), headings(), cells(watts -> Figures.si(watts, "W")), stamp(rows))));
    }

    public Stamp stamp() {
        return stamp(rows);
    }

    private static Stamp stamp(List<Sweep.Row> some) {
        return Stamp.ofAll(some.stream().flatMap(row -> Stream.ofNullable(row.stamp())));
    }

    /** Each system's plots run along the last constant that varies, or else along the platforms. */
    private List<SweepPlot> plots() {
        List<SweepPlot> plots = new ArrayList<>();
        Optional<String> axis = constants().stream().filter(this::varies).reduce((earlier, later) -> later);
        rows.stream()
                .collect(Collectors.groupingBy(Sweep.Row::system, LinkedHashMap::new, Collectors.toList()))
                .forEach((system, own) -> {
                    List<String> values = own.stream()
                            .map(row -> axis.map(name -> value(row, name)).orElse(row.platform()))
                            .distinct()
                            .toList();
                    Map<String, List<Optional<Cost>>> curves = new LinkedHashMap<>();
                    own.forEach(row -> curves.computeIfAbsent(
                                    axis.map(name -> curve(row, name)).orElse(""), name -> new ArrayList<>())
                            .add(Optional.ofNullable(row.cost())));
                    plots.add(new SweepPlot(system, axis.orElse("Platform"), values, curves, stamp(own)));
                });
        return plots;
    }

    private boolean varies(String constant) {
        return rows.stream().map(row -> value(row, constant)).distinct().count() > 1;
    }

    private static String value(Sweep.Row row, String constant) {
        return Objects.requireNonNull(row.point().set().get(constant));
    }

    private String curve(Sweep.Row row, String axis) {
        return Stream.concat(
                        Stream.ofNullable(row.point().platform()),
                        constants().stream()
                                .filter(name -> !name.equals(axis) && varies(name))
                                .map(name -> name + "=" + value(row, name)))
                .collect(Collectors.joining(", "));
    }
}
