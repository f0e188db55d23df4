package org.hms.cli.verify;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.CNames;
import org.hms.dsl.generator.StoredTable;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code hms verify} that compile a C table on this computer, play it, and compare it with the table. */
final class CompiledCheck {
    private static final String PLAYER = "/org/hms/dsl/runtime/player/hms_player.c";
    private static final String REMEDY = " Generate the C again, with the table.";

    @Option(
            names = "--c",
            paramLabel = "FILE",
            description = "A .schedule.c file, to compile with the dispatcher beside it and play against the table.")
    private @Nullable Path file;

    @Option(names = "--cc", paramLabel = "PROGRAM", description = "With --c: this computer's C compiler. Default: cc.")
    private @Nullable String compiler;

    /** One run of the player: it starts in one mode, and is compared with another's table from a tick on. */
    private record Leg(String title, int from, int to, long entry) {}

    /**
     * What a C file should hold.
     *
     * @param plans of each mode, or of the one system
     * @param ofModes as the player describes them; empty for one system
     */
    private record Expected(String name, List<String> tasks, List<Plan> plans, List<String> ofModes, List<Leg> legs) {}

    void checkCall(boolean isOneMode) {
        if (file == null && compiler != null) {
            throw UserError.wrongCall("--cc names the compiler of a C table. Give that table with --c FILE.");
        }
        if (file != null && isOneMode) {
            throw UserError.wrongCall("This table is a mode's, and one program in C has all modes. Give the .modes.json"
                    + " file as the table, and the .schedule.c file of that name with --c.");
        }
    }

    void check(Terminal terminal, Specification specification, Schedule table) {
        if (file != null) {
            List<Playback> played = check(
                    file,
                    new Expected(
                            specification.name(),
                            specification.tasks().stream().map(Task::name).toList(),
                            List.of(Plan.of(specification, table)),
                            List.of(),
                            List.of(new Leg("", 0, 0, 0))));
            new Summary(terminal, "The C", terminal.outStyle().good("plays") + " this table")
                    .line("length", played.get(0).passes() + " passes, tick for tick");
        }
    }

    /** Plays each mode from time 0, and each change at its first point after that. */
    void check(Terminal terminal, ModesPlan plan) {
        if (file == null) {
            return;
        }
        List<String> lines =
                new ArrayList<>(List.of(plan.plans().size() + " modes with a lead of " + plan.leadTicks() + " ticks"));
        List<Leg> legs = new ArrayList<>();
        for (Modes.Mode mode : plan.modes().modes()) {
            legs.add(new Leg("In mode " + mode.name() + ": ", legs.size(), legs.size(), 0));
        }
        for (ChangePoints change : plan.changes()) {
            int from = plan.number(change.from());
            int to = plan.number(change.to());
            change.points()
                    .forEach(point -> lines.add("a point from mode " + from + " to mode " + to + " at tick " + point
                            + " of " + change.cycleTicks()));
            long entry = plan.pointFor(change, 0);
            legs.add(new Leg(
                    "After the change " + change.from() + " -> " + change.to() + " at tick " + entry + ": ",
                    from,
                    to,
                    entry));
        }
        lines.add("no more points");
        check(file, new Expected(plan.modes().name(), plan.tasks(), plan.plans(), lines, legs));
        new Summary(terminal, "The C", terminal.outStyle().good("plays") + " these tables, and has their change points")
                .line(
                        "played",
                        Words.count(plan.plans().size(), "mode") + " and "
                                + Words.count(plan.changes().size(), "change") + ", tick for tick");
    }

    private List<Playback> check(Path table, Expected expected) {
        List<Path> sources = new ArrayList<>(List.of(table, table.resolveSibling("hms_dispatch.c")));
        List<Playback> playbacks = new ArrayList<>();
        for (Plan plan : expected.plans) {
            if (!expected.ofModes.isEmpty()) {
                sources.add(
                        table.resolveSibling(expected.name + "." + plan.system().name() + ".mode.c"));
            }
            long latestEntry = expected.legs.stream()
                    .filter(leg -> leg.to == playbacks.size())
                    .mapToLong(Leg::entry)
                    .max()
                    .orElseThrow();
            playbacks.add(new Playback(plan, expected.tasks, latestEntry));
        }
        for (Path source : sources) {
            if (!Files.isRegularFile(source)) {
                throw new UserError("There is no file " + source + ". To write it, run hms generate with --emit c.");
            }
        }
        try {
            Path folder = Files.createTempDirectory("hms-");
            try {
                Path program = compile(sources, expected, folder);
                for (Leg leg : expected.legs) {
                    Optional<String> difference = play(program, table, playbacks, leg, expected.ofModes);
                    if (difference.isPresent()) {
                        throw UserError.at(
                                table.toString(),
                                VerifyCommand.printable(leg.title + difference.get()) + REMEDY,
                                StoredTable.INVALID);
                    }
                }
            } finally {
                try (Stream<Path> made = Files.walk(folder)) {
                    for (Path each : made.sorted(Comparator.reverseOrder()).toList()) {
                        Files.delete(each);
                    }
                }
            }
        } catch (IOException e) {
            throw UserError.cannotWrite(Path.of(System.getProperty("java.io.tmpdir")), e);
        }
        return playbacks;
    }

    private Path compile(List<Path> sources, Expected expected, Path folder) throws IOException {
        Path table = sources.get(0);
        Path player = folder.resolve("hms_player.c");
        try (InputStream in = Objects.requireNonNull(CNames.class.getResourceAsStream(PLAYER), PLAYER)) {
            Files.copy(in, player);
        }
        Path program = folder.resolve("player.exe");
        String name = CNames.identifier(expected.name);
        String cc = Objects.requireNonNullElse(compiler, "cc");
        boolean hasModes = !expected.ofModes.isEmpty();
        List<String> command =
                new ArrayList<>(List.of(cc, "-std=c99", hasModes ? "-DHMS_MODES" : "-DHMS_TABLE=hms_table_" + name));
        if (hasModes) {
            Files.write(
                    player,
                    expected.tasks.stream()
                            .map(task -> "void task_" + CNames.identifier(task) + "(uint32_t job) { abort(); }")
                            .toList(),
                    StandardOpenOption.APPEND);
        }
        if (expected.plans.stream()
                .anyMatch(plan -> !plan.specification().parts(Channel.class).isEmpty())) {
            command.add("-DHMS_CHANNELS=hms_channels_" + name);
        }
        command.addAll(List.of("-I", String.valueOf(table.toAbsolutePath().getParent()), "-o", program.toString()));
        Stream.concat(Stream.of(player), sources.stream())
                .forEach(source -> command.add(source.toAbsolutePath().toString()));
        Optional<String> failure = run(command, folder, "Name this computer's C compiler with --cc.");
        if (failure.isPresent()) {
            throw new UserError(cc + " cannot build " + table + " as the " + (hasModes ? "modes " : "table of system ")
                    + expected.name + "." + REMEDY + "\n" + failure.get());
        }
        return program;
    }

    private static Optional<String> play(
            Path program, Path table, List<Playback> playbacks, Leg leg, List<String> ofModes) throws IOException {
        Path folder = Objects.requireNonNull(program.getParent());
        Playback playback = playbacks.get(leg.to);
        long timers = playbacks.get(leg.from).mostTimers(leg.entry) + playback.mostTimers(playback.endTick());
        Optional<String> failure = run(
                Stream.of(program, playback.endTick(), timers, leg.from, leg.to, leg.entry)
                        .map(Object::toString)
                        .toList(),
                folder,
                "To play " + table + ", give --cc a compiler for this computer, not for the target.");
        if (failure.isPresent()) {
            return Optional.of(("The C does not play to the end. " + failure.get()).strip());
        }
        try (BufferedReader in = new BufferedReader(
                new InputStreamReader(Files.newInputStream(folder.resolve("out")), StandardCharsets.UTF_8))) {
            return playback.firstDifference(in, ofModes, leg.entry);
        }
    }

    /** Leaves the program's output in the folder, and gives the first lines of its errors if it fails. */
    private static Optional<String> run(List<String> command, Path folder, String remedy) throws IOException {
        Path errors = folder.resolve("errors");
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .redirectOutput(folder.resolve("out").toFile())
                    .redirectError(errors.toFile())
                    .start();
        } catch (IOException e) {
            throw new UserError("Cannot run " + command.get(0) + ". " + remedy);
        }
        if (process.onExit().join().exitValue() == 0) {
            return Optional.empty();
        }
        return Optional.of(String.join(
                "\n",
                new String(Files.readAllBytes(errors), StandardCharsets.UTF_8)
                        .lines()
                        .limit(10)
                        .map(VerifyCommand::printable)
                        .toList()));
    }
}
