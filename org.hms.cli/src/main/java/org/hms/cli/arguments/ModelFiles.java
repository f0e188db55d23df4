package org.hms.cli.arguments;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Source;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.JsonModes;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.jspecify.annotations.Nullable;

/** Reads the models that a command is given. */
public final class ModelFiles {
    public static final String DESCRIPTION = "An .hms file, or a folder to search for them.";

    private static final List<String> FOREIGN = List.of(".csv", ".tsv", ".dtb", ".xml", ".amxmi");

    private ModelFiles() {}

    public static Workspace read(List<Path> arguments) {
        Workspace workspace = new Workspace();
        for (Path file : expand(arguments)) {
            read(workspace, file);
        }
        return workspace;
    }

    public static Source read(Workspace workspace, Path file) {
        if (FOREIGN.stream().anyMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith)) {
            throw new UserError(file + " is not an .hms file. To turn it into one, run: hms import " + file);
        }
        if (file.toString().endsWith(".schedule.json") || file.toString().endsWith(JsonModes.SUFFIX)) {
            throw new UserError(file + " is a table, not a model. To check it, run: hms verify MODEL " + file);
        }
        StartUp.await();
        try {
            return workspace.read(file, file.toString());
        } catch (IOException e) {
            throw UserError.cannotRead(file, e);
        }
    }

    /** The files themselves, and the {@code .hms} files below each folder in order of name. */
    public static List<Path> expand(List<Path> arguments) {
        List<Path> files = new ArrayList<>();
        for (Path argument : arguments) {
            files.addAll(Files.isDirectory(argument) ? below(argument) : List.of(argument));
        }
        return files;
    }

    private static List<Path> below(Path folder) {
        try (Stream<Path> paths = Files.walk(Files.isSymbolicLink(folder) ? folder.toRealPath() : folder)) {
            List<Path> files = paths.filter(path -> path.toString().endsWith(".hms") && Files.isRegularFile(path))
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw UserError.wrongCall("There is no .hms file in " + folder + ".");
            }
            return files;
        } catch (IOException e) {
            throw UserError.cannotRead(folder, e);
        } catch (UncheckedIOException e) {
            throw UserError.cannotRead(folder, Objects.requireNonNull(e.getCause()));
        }
    }

    /**
     * Prints what is wrong with the files short of scheduling, and returns the systems that have no errors.
     *
     * @param name the one system to return, if not all
     */
    public static List<CheckedSystem> systems(Workspace workspace, @Nullable String name, DiagnosticPrinter printer) {
        printer.print(workspace.sanity());
        List<String> declared = systemNames(workspace);
        if (!printer.sawErrors()) {
            if (declared.isEmpty()) {
                throw new UserError("The files declare no system. Add one, or give the file that has it.");
            }
            requireAmong(
                    "system",
                    name,
                    Stream.concat(declared.stream(), names(workspace, Keyword.MODES).stream())
                            .toList());
        }
        Predicate<String> chosen = chosen(workspace, name);
        return workspace.systems().stream()
                .filter(checked -> chosen.test(checked.system().name()))
                .toList();
    }

    /** The systems that a name selects. That of a modes block selects each of its modes. */
    public static Predicate<String> chosen(Workspace workspace, @Nullable String name) {
        if (name == null || names(workspace, Keyword.MODES).stream().noneMatch(block -> matches(name, block))) {
            return system -> matches(name, system);
        }
        return workspace.modes().stream()
                .filter(checked -> matches(name, checked.declaration().name()))
                .flatMap(checked -> checked.systemNames().stream())
                .toList()::contains;
    }

    /** With errors or without. */
    public static List<String> systemNames(Workspace workspace) {
        return names(workspace, Keyword.SYSTEM);
    }

    public static List<String> names(Workspace workspace, Keyword kind) {
        return workspace.sources().stream()
                .flatMap(source -> source.declarations(kind).stream())
                .map(Entry::name)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** Whether a name is the one that an option selects; any is, if the option is not given. */
    public static boolean matches(@Nullable String selected, String name) {
        return selected == null
                || Normalizer.normalize(selected, Normalizer.Form.NFC).equals(name);
    }

    public static void requireAmong(String kind, @Nullable String selected, List<String> names) {
        if (selected != null && names.stream().noneMatch(name -> matches(selected, name))) {
            throw UserError.wrongCall("There is no " + kind + " named " + Words.clip(selected) + ". "
                    + Words.closest(selected, names)
                            .map(best -> "Did you mean " + best + "?")
                            .orElse(names.isEmpty() ? "The files declare none." : "Choose " + Words.or(names) + "."));
        }
    }
}
