package org.hms.cli.verify;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.generator.CNames;
import org.hms.dsl.generator.StoredTable;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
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

    void checkCall(boolean hasModes) {
        if (file == null && compiler != null) {
            throw UserError.wrongCall("--cc names the compiler of a C table. Give that table with --c FILE.");
        }
        if (file != null && hasModes) {
            throw UserError.wrongCall("--c cannot play a program with modes. Check a run of it with --trace FILE.");
        }
    }

    void check(Terminal terminal, Specification specification, Schedule table) {
        if (file == null) {
            return;
        }
        Path dispatcher = file.resolveSibling("hms_dispatch.c");
        for (Path source : List.of(file, dispatcher)) {
            if (!Files.isRegularFile(source)) {
                throw new UserError("There is no file " + source + ". To write it, run hms generate with --emit c.");
            }
        }
        Playback playback = new Playback(Plan.of(specification, table));
        Optional<String> difference;
        try {
            Path folder = Files.createTempDirectory("hms-");
            try {
                difference = play(compile(file, dispatcher, specification, folder), file, playback);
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
        if (difference.isPresent()) {
            throw UserError.at(
                    file.toString(), VerifyCommand.printable(difference.get()) + REMEDY, StoredTable.INVALID);
        }
        new Summary(terminal, "The C", terminal.outStyle().good("plays") + " this table")
                .line("length", playback.passes() + " passes, tick for tick");
    }

    private Path compile(Path table, Path dispatcher, Specification specification, Path folder) throws IOException {
        Path player = folder.resolve("hms_player.c");
        try (InputStream in = Objects.requireNonNull(CNames.class.getResourceAsStream(PLAYER), PLAYER)) {
            Files.copy(in, player);
        }
        Path program = folder.resolve("player.exe");
        String name = CNames.identifier(specification.name());
        String cc = Objects.requireNonNullElse(compiler, "cc");
        List<String> command = new ArrayList<>(List.of(cc, "-std=c99", "-DHMS_TABLE=hms_table_" + name));
        if (!specification.parts(Channel.class).isEmpty()) {
            command.add("-DHMS_CHANNELS=hms_channels_" + name);
        }
        command.addAll(List.of("-I", String.valueOf(table.toAbsolutePath().getParent()), "-o", program.toString()));
        Stream.of(player, table, dispatcher)
                .forEach(source -> command.add(source.toAbsolutePath().toString()));
        Optional<String> failure = run(command, folder, "Name this computer's C compiler with --cc.");
        if (failure.isPresent()) {
            throw new UserError(cc + " cannot build " + table + " as the table of system " + specification.name() + "."
                    + REMEDY + "\n" + failure.get());
        }
        return program;
    }

    private static Optional<String> play(Path program, Path table, Playback playback) throws IOException {
        Path folder = Objects.requireNonNull(program.getParent());
        Optional<String> failure = run(
                List.of(program.toString(), Long.toString(playback.endTick()), Long.toString(playback.mostTimers())),
                folder,
                "To play " + table + ", give --cc a compiler for this computer, not for the target.");
        if (failure.isPresent()) {
            return Optional.of(("The C does not play to the end. " + failure.get()).strip());
        }
        try (BufferedReader in = new BufferedReader(
                new InputStreamReader(Files.newInputStream(folder.resolve("out")), StandardCharsets.UTF_8))) {
            return playback.firstDifference(in);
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
