package org.hms.cli.generate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.arguments.SystemSelection;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Workspace;
import org.hms.dsl.generator.GeneratedFolder;
import org.hms.dsl.generator.Output;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;

/** One reading of the models, and what it changes in the output folder. Another run's round waits for it to be closed. */
final class Round implements AutoCloseable {
    private final Terminal terminal;
    private final Path path;
    private final GeneratedFolder folder;

    /** What is generated: the systems that stand alone, and the modes, each of which brings its systems' tables. */
    record Chosen(List<CheckedSystem> systems, List<CheckedModes> modes) {}

    Round(Terminal terminal, Path path) {
        this.terminal = terminal;
        this.path = path;
        this.folder = new GeneratedFolder(
                path, () -> terminal.err().println("hms: waiting for another run to finish with " + path));
    }

    /** Returns the chosen systems. If the models have no errors, the outputs of systems that they have lost are removed. */
    Chosen read(SystemSelection selection, DiagnosticPrinter printer) {
        Workspace workspace = ModelFiles.read(selection.paths());
        List<CheckedSystem> systems = selection.among(workspace, printer);
        if (!printer.sawErrors()) {
            OutputFolder.change(path, () -> removeUndeclared(selection.paths(), workspace))
                    .forEach(file -> terminal.out().println("removed " + file + ", whose system is gone"));
        }
        return new Chosen(systems.stream().filter(checked -> !checked.isMode()).toList(), selection.modes(workspace));
    }

    private List<Path> removeUndeclared(List<Path> given, Workspace workspace) throws IOException {
        List<Path> places = new ArrayList<>();
        for (Path file : given) {
            // A pipe has the same name for every model.
            if (Files.isDirectory(file) || Files.isRegularFile(file) && !file.startsWith("/dev")) {
                places.add(GeneratedFolder.place(file));
            }
        }
        Set<String> declared = new HashSet<>(ModelFiles.systemNames(workspace));
        declared.addAll(ModelFiles.names(workspace, Keyword.MODES));
        // It is closed again, or a run that waits for the folder would wait for this one's search too.
        try (folder) {
            return folder.removeUndeclared(model -> places.stream().anyMatch(model::startsWith), declared);
        }
    }

    GeneratedFolder.Changes write(CheckedSystem checked, Set<Output> outputs, VerifiedTable table) {
        return OutputFolder.change(
                path, () -> folder.write(Path.of(checked.source().name()), outputs, table));
    }

    GeneratedFolder.Changes write(CheckedModes checked, Set<Output> outputs, VerifiedModes modes) {
        return OutputFolder.change(
                path, () -> folder.write(Path.of(checked.source().name()), outputs, modes));
    }

    @Override
    public void close() {
        try {
            folder.close();
        } catch (IOException e) {
            throw UserError.cannotWrite(path, e);
        }
    }
}
