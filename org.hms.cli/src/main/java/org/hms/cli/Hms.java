package org.hms.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.cli.arguments.StartUp;
import org.hms.cli.check.CheckCommand;
import org.hms.cli.console.Program;
import org.hms.cli.console.Status;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.cli.console.Version;
import org.hms.cli.console.WatchedStream;
import org.hms.cli.experiments.CompareCommand;
import org.hms.cli.experiments.FitCommand;
import org.hms.cli.experiments.SimulateCommand;
import org.hms.cli.format.FormatCommand;
import org.hms.cli.generate.GenerateCommand;
import org.hms.cli.importing.ImportCommand;
import org.hms.cli.review.RoomCommand;
import org.hms.cli.review.SweepCommand;
import org.hms.cli.verify.VerifyCommand;
import org.hms.dsl.diagnostics.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code hms} command. */
@Command(
        name = "hms",
        description = "Turns .hms models into verified, energy-optimal real-time schedule tables.",
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        usageHelpWidth = 100,
        scope = CommandLine.ScopeType.INHERIT)
public final class Hms implements Program {
    /** By name, in the order of the help. Only the one that is called is set up, since that takes reflection. */
    private static final List<Map.Entry<String, Class<?>>> COMMANDS = List.of(
            Map.entry("check", CheckCommand.class),
            Map.entry("generate", GenerateCommand.class),
            Map.entry("verify", VerifyCommand.class),
            Map.entry("format", FormatCommand.class),
            Map.entry("room", RoomCommand.class),
            Map.entry("sweep", SweepCommand.class),
            Map.entry("compare", CompareCommand.class),
            Map.entry("fit", FitCommand.class),
            Map.entry("simulate", SimulateCommand.class),
            Map.entry("import", ImportCommand.class),
            Map.entry("lsp", LspCommand.class),
            Map.entry("completion", CompletionCommand.class));

    private final Terminal terminal;

    private Hms(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        StartUp.begin(arguments);
        WatchedStream out = new WatchedStream(new FileOutputStream(FileDescriptor.out));
        Terminal terminal = Terminal.ofProcess(out);
        int status = run(terminal, arguments);
        if (out.loss().isPresent()) {
            terminal.error("Cannot write to standard output: " + out.loss().get() + ".");
            status = Math.max(status, Status.BAD_INPUT);
        }
        terminal.finish();
        System.exit(status);
    }

    /** Runs one call and returns its exit status. */
    static int run(Terminal terminal, String... arguments) {
        if (arguments.length > 0 && arguments[0].equals("help")) {
            return arguments.length == 1 ? run(terminal, "--help") : run(terminal, arguments[1], "--help");
        }
        try {
            return commandLine(terminal, arguments.length == 0 ? "" : arguments[0])
                    .execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.error(
                    "Java ran out of memory. Give it more, as in HMS_JAVA_OPTS=-Xmx8g, or make the model smaller.");
            return Status.BAD_INPUT;
        } catch (StackOverflowError e) {
            return failure(terminal, e);
        } finally {
            terminal.flush();
        }
    }

    /** The command with one subcommand, or with all if none has this name. */
    static CommandLine commandLine(Terminal terminal, String called) {
        CommandLine line = new CommandLine(new Hms(terminal));
        boolean known = COMMANDS.stream().anyMatch(command -> command.getKey().equals(called));
        for (Map.Entry<String, Class<?>> command : COMMANDS) {
            if (!known || command.getKey().equals(called)) {
                line.addSubcommand(command.getKey(), command.getValue());
            }
        }
        if (!known) {
            line.getCommandSpec().usageMessage().footer("%n'hms COMMAND --help' describes a command.");
        }
        return line.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setColorScheme(CommandLine.Help.defaultColorScheme(
                        terminal.outStyle().isOn() ? CommandLine.Help.Ansi.ON : CommandLine.Help.Ansi.OFF))
                .setParameterExceptionHandler((e, arguments) -> wrongCall(terminal, e))
                .setExecutionExceptionHandler((e, command, parsed) -> failure(terminal, e));
    }

    private static int wrongCall(Terminal terminal, ParameterException e) {
        CommandLine command = e.getCommandLine();
        if (command.getParent() == null && !(e instanceof CommandLine.UnmatchedArgumentException)) {
            command.usage(terminal.err());
            return Status.WRONG_CALL;
        }
        String message = String.valueOf(e.getMessage());
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            boolean isOption = word.startsWith("-") || command.getParent() != null;
            Set<String> choices = isOption
                    ? command.getCommandSpec().optionsMap().keySet()
                    : command.getSubcommands().keySet();
            message = "There is no " + (isOption ? "option " : "command ") + Words.quote(word) + "."
                    + Words.closest(word, choices)
                            .map(best -> " Did you mean '" + best + "'?")
                            .orElse("");
        }
        terminal.error(message);
        terminal.err().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return Status.WRONG_CALL;
    }

    private static int failure(Terminal terminal, Throwable cause) {
        if (terminal.isCancelled()) {
            return Status.CANCELLED;
        }
        if (cause instanceof UserError error) {
            return error.report(terminal);
        }
        terminal.error(
                "Internal error: " + cause + ". Please report it with your input; HMS_DEBUG=1 shows where it arose.");
        if (System.getenv("HMS_DEBUG") != null) {
            cause.printStackTrace(terminal.err());
        }
        return Status.INTERNAL_ERROR;
    }

    @Override
    public Terminal terminal() {
        return terminal;
    }
}
