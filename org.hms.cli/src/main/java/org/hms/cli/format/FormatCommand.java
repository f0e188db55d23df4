package org.hms.cli.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Program;
import org.hms.cli.console.Status;
import org.hms.cli.console.UserError;
import org.hms.dsl.Source;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.generator.AtomicFiles;
import org.hms.dsl.syntax.SourceText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code hms format}. */
@Command(description = "Lays files out in the standard way, with levels and tasks in columns.")
public final class FormatCommand implements Callable<Integer> {
    @ParentCommand
    private Program hms;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = ModelFiles.DESCRIPTION)
    private List<Path> files;

    @Option(
            names = "--check",
            description = "Change nothing: list the files that would change, and exit with 1 if any.")
    private boolean checksOnly;

    @Override
    public Integer call() {
        DiagnosticPrinter printer = new DiagnosticPrinter(hms.terminal());
        boolean differs = false;
        for (Path file : ModelFiles.expand(files)) {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw UserError.wrongCall(
                        file + " is not a plain file, and format works in place. Save the text to one.");
            }
            Source source = ModelFiles.read(new Workspace(), file);
            List<Diagnostic> errors = source.resource().syntaxFindings().isEmpty()
                    ? source.sanity().stream()
                            .filter(each -> each.finding().code().equals(Codes.SYNTAX))
                            .toList()
                    : source.locate(source.resource().syntaxFindings());
            printer.print(errors);
            differs |= errors.isEmpty() && format(file, source.resource().text());
        }
        return differs && checksOnly ? Status.BAD_INPUT : printer.status();
    }

    /** Returns whether the file was out of form. */
    private boolean format(Path file, String text) {
        String formatted = HmsFormatter.format(text);
        if (formatted.equals(text)) {
            return false;
        }
        if (!checksOnly) {
            try {
                byte[] bytes = Files.readAllBytes(file);
                SourceText saved = SourceText.decode(bytes);
                if (!Arrays.equals(saved.encode(text), bytes)) {
                    throw new UserError(file + " is not valid " + saved.charset()
                            + ", so formatting would damage it. Save it as UTF-8.");
                }
                AtomicFiles.replace(file, saved.encode(formatted));
            } catch (IOException e) {
                throw UserError.cannotWrite(file, e);
            }
        }
        hms.terminal().out().println((checksOnly ? "would reformat " : "reformatted ") + file);
        return true;
    }
}
