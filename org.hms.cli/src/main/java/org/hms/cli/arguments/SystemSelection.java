package org.hms.cli.arguments;

import java.nio.file.Path;
import java.util.List;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Workspace;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that choose the systems a command works on. */
public final class SystemSelection {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = ModelFiles.DESCRIPTION)
    private List<Path> files;

    @Option(names = "--system", paramLabel = "NAME", description = "Only this system or modes block.")
    private @Nullable String only;

    @Mixin
    private Variation variation;

    /** The files and folders as they were given. */
    public List<Path> paths() {
        return files;
    }

    /** Reads the files and prints what is wrong with them, short of scheduling. */
    public List<CheckedSystem> read(DiagnosticPrinter printer) {
        return among(ModelFiles.read(files), printer);
    }

    /** The same, for files that have been read. */
    public List<CheckedSystem> among(Workspace workspace, DiagnosticPrinter printer) {
        return ModelFiles.systems(variation.apply(workspace, only), only, printer);
    }

    /** After {@link #among}, the modes without errors that the chosen systems belong to. */
    public List<CheckedModes> modes(Workspace workspace) {
        return workspace.modes().stream()
                .filter(checked -> checked.systemNames().stream().anyMatch(ModelFiles.chosen(workspace, only)))
                .toList();
    }
}
