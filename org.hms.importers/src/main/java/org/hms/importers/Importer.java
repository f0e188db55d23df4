package org.hms.importers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns other tools' files into one .hms text. A file's content tells its format. */
public final class Importer {
    private final Options options;
    private final List<Source> trees = new ArrayList<>();
    private final List<Table> powerTables = new ArrayList<>();
    private final List<Table> taskTables = new ArrayList<>();
    private final List<Xml> simulations = new ArrayList<>();
    private final List<Xml> amalthea = new ArrayList<>();

    private Importer(Options options) {
        this.options = options;
    }

    /**
     * Imports files as one model: a device tree or a power table gives the platform of the tasks in
     * the other files, and all Amalthea files count as parts of one model.
     *
     * @param files the files; a folder stands for the {@code .amxmi} files in it
     * @param options values as they would be typed on the command line
     * @throws ImportException if a file cannot be imported
     * @throws IllegalArgumentException if an option has a value that it cannot have
     */
    public static ImportResult run(List<Path> files, Map<ImportOption, String> options) throws ImportException {
        Options checked = new Options(options);
        List<Source> sources = new ArrayList<>();
        for (Path file : files) {
            for (Path part : Files.isDirectory(file) ? amaltheaFiles(file) : List.of(file)) {
                sources.add(Source.read(part));
            }
        }
        if (sources.isEmpty()) {
            throw new IllegalArgumentException("Name at least one file to import.");
        }
        return read(sources, checked).finish(sources);
    }

    static ModelDraft read(List<Source> sources, Options options) throws ImportException {
        Importer importer = new Importer(options);
        for (Source source : sources) {
            importer.classify(source);
        }
        ModelDraft model = new ModelDraft(options);
        importer.readBoards(model);
        importer.readSystems(model);
        return model;
    }

    private static List<Path> amaltheaFiles(Path folder) throws ImportException {
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> found = files.filter(file -> file.toString().endsWith(".amxmi"))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new ImportException(
                        folder.toString(), 1, "The folder has no .amxmi file. Name the files to import.");
            }
            return found;
        } catch (IOException | UncheckedIOException e) {
            throw new ImportException(folder.toString(), 1, "The folder cannot be read.");
        }
    }

    private void classify(Source source) throws ImportException {
        if (DeviceTree.matches(source.bytes())) {
            trees.add(source);
        } else if (Xml.matches(source.bytes())) {
            Xml root = Xml.parse(source);
            switch (root.name) {
                case "simulation" -> simulations.add(root);
                case "Amalthea" -> amalthea.add(root);
                default ->
                    throw root.error("The root element is "
                            + Foreign.quote(root.name)
                            + ". Of XML files, SimSo configurations and Amalthea models can be imported.");
            }
        } else {
            Table table = TableParser.parse(source, options);
            (table.isPowerTable() ? powerTables : taskTables).add(table);
        }
    }

    private void readBoards(ModelDraft model) throws ImportException {
        if (trees.size() == 1 && powerTables.size() == 1) {
            List<ClusterDraft> measured = PowerTableReader.levels(powerTables.get(0));
            model.addBoard(trees.get(0), DeviceTreeReader.read(trees.get(0), options, measured));
            return;
        }
        for (Source tree : trees) {
            model.addBoard(tree, DeviceTreeReader.read(tree, options, List.of()));
        }
        for (Table table : powerTables) {
            model.addBoard(table.source, PowerTableReader.read(table, options));
        }
    }

    private void readSystems(ModelDraft model) throws ImportException {
        boolean needsPlatform =
                !model.hasBoard() && options.text(ImportOption.PLATFORM).isEmpty();
        for (Table table : taskTables) {
            model.addSystem(TaskTableReader.read(table, needsPlatform));
        }
        for (Xml simulation : simulations) {
            model.addSystem(SimsoReader.read(simulation, needsPlatform));
        }
        if (!amalthea.isEmpty()) {
            model.addSystem(AmaltheaReader.read(amalthea, model.hasBoard(), needsPlatform));
        }
    }
}
