package org.hms.cli;

import java.util.concurrent.Callable;
import org.hms.cli.console.Status;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** {@code hms completion}. */
@Command(description = "Prints a completion script for bash and zsh. Load it with: source <(hms completion)")
final class CompletionCommand implements Callable<Integer> {
    @ParentCommand
    private Hms hms;

    @Override
    public Integer call() {
        hms.terminal().out().print(AutoComplete.bash("hms", Hms.commandLine(hms.terminal(), "")));
        return Status.OK;
    }
}
