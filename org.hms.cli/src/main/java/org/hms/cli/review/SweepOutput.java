package org.hms.cli.review;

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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Json;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.TextTable;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.Csv;
import org.hms.dsl.generator.Literals;
import org.hms.dsl.report.SweepPlot;
import org.hms.dsl.table.Cost;
import org.hms.dsl.table.Measures;
import org.jspecify.annotations.Nullable;

/**
 * The results of a sweep as text, JSON, CSV and plots.
 *
 * @param constants the names that were set, in order
 */
record SweepOutput(List<String> constants, List<Sweep.Row> rows) {
    private static final List<String> FIGURES =
            List.of("average_power_w", "lower_bound_w", "typical_power_w", "battery_life_s");

    private static List<@Nullable Double> figures(Sweep.Row row) {
        Cost cost = row.cost();
        return cost == null
                ? Collections.nCopies(FIGURES.size(), null)
                : Arrays.asList(cost.average(), cost.bound(), cost.typical(), cost.battery());
    }

    void print(Terminal terminal) {
        List<String> headings = new ArrayList<>(List.of("system", "platform"));
        constants.forEach(name -> headings.add(">" + name));
        headings.addAll(List.of(">power", ">bound", ">typical", "battery, or why there is no table"));
        TextTable table = new TextTable(headings.toArray(String[]::new));
        for (Sweep.Row row : rows) {
            List<String> cells = new ArrayList<>(List.of(row.system(), row.platform()));
            cells.addAll(row.point().set().values());
            figures(row).subList(0, 3).forEach(watts -> cells.add(watts == null ? "-" : Figures.scaled(watts, "W")));
            Double life = figures(row).get(3);
            cells.add(life == null ? row.reason() : Measures.life(life));
            table.row(cells.toArray(String[]::new));
        }
        table.print(terminal);
    }

    List<Object> json() {
        List<Object> records = new ArrayList<>();
        for (Sweep.Row row : rows) {
            Map<String, @Nullable Object> record = Json.object(
                    "system",
                    row.system(),
                    "platform",
                    row.platform(),
                    "set",
                    row.point().set());
            for (int i = 0; i < FIGURES.size(); i++) {
                record.put(FIGURES.get(i), figures(row).get(i));
            }
            if (row.cost() == null) {
                record.put("reason", row.reason());
            }
            records.add(record);
        }
        return records;
    }

    void csv(Writer out) throws IOException {
        Csv csv = new Csv(
                out,
                Stream.of(
                                List.of("system", "platform"),
                                constants.stream().map(Csv::text).toList(),
                                FIGURES,
                                List.of("reason"))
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
            csv.printRecord(fields.toArray());
        }
    }

    /** Each system's plots run along the last constant that varies, or else along the platforms. */
    List<Artifact> files() {
        List<Artifact> files = new ArrayList<>(List.of(new Artifact("sweep.csv", this::csv)));
        Optional<String> axis = constants.stream().filter(this::varies).reduce((earlier, later) -> later);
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
                    SweepPlot plot = new SweepPlot(system, axis.orElse("Platform"), values, curves);
                    files.add(new Artifact(system + ".power.svg", out -> out.write(plot.power())));
                    plot.batteryLife()
                            .ifPresent(svg -> files.add(new Artifact(system + ".battery.svg", out -> out.write(svg))));
                });
        return files;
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
                        constants.stream()
                                .filter(name -> !name.equals(axis) && varies(name))
                                .map(name -> name + "=" + value(row, name)))
                .collect(Collectors.joining(", "));
    }
}
