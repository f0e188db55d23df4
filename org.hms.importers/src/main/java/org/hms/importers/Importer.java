package org.hms.importers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hms.importers.amalthea.AmaltheaReader;
import org.hms.importers.devicetree.DeviceTree;
import org.hms.importers.devicetree.DeviceTreeReader;
import org.hms.importers.draft.Boards;
import org.hms.importers.draft.ClusterDraft;
import org.hms.importers.draft.MeasuredLevels;
import org.hms.importers.draft.ModelDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.Formats;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Source;
import org.hms.importers.rtapp.RtAppReader;
import org.hms.importers.simso.SimsoReader;
import org.hms.importers.sysfs.SysfsFiles;
import org.hms.importers.sysfs.SysfsReader;
import org.hms.importers.table.PowerTableReader;
import org.hms.importers.table.Table;
import org.hms.importers.table.TableParser;
import org.hms.importers.table.TaskTableReader;
import org.hms.importers.table.Workbook;
import org.hms.importers.xml.Xml;

/** Turns other tools' files into one .hms text. A file's content tells its format. */
public final class Importer {
    private final Options options;
    private final List<Source> trees = new ArrayList<>();
    private final List<Source> sysfs = new ArrayList<>();
    private final List<Source> workloads = new ArrayList<>();
    private final List<Table> powerTables = new ArrayList<>();
    private final List<Table> taskTables = new ArrayList<>();
    private final List<Xml> simulations = new ArrayList<>();
    private final List<Xml> amalthea = new ArrayList<>();

    private Importer(Options options) {
        this.options = options;
    }

    /**
     * Imports files as one model: a board or a power table gives the platform of the tasks in
     * the other files, and all Amalthea files count as parts of one model.
     *
     * @param files the files; a folder stands for the {@code .amxmi} files in it, or else for a copy of a board's sysfs
     * @param options values as they would be typed on the command line
     * @throws ImportException if a file cannot be imported
     * @throws IllegalArgumentException if an option has a value that it cannot have
     */
    public static ImportResult run(List<Path> files, Map<ImportOption, String> options) throws ImportException {
        Options checked = new Options(options);
        List<Source> sources = new ArrayList<>();
        for (Path file : files) {
            if (Files.isDirectory(file)) {
                sources.addAll(readFolder(file));
            } else {
                Source source = Source.read(file);
                sources.add(SysfsFiles.isArchive(source.bytes()) ? SysfsFiles.unpack(source) : source);
            }
        }
        if (sources.isEmpty()) {
            throw new IllegalArgumentException("Name at least one file to import.");
        }
        return read(sources, checked);
    }

    static ImportResult read(List<Source> sources, Options options) throws ImportException {
        TableParser.checkColumns(options);
        Importer importer = new Importer(options);
        for (Source source : sources) {
            importer.classify(source);
        }
        ModelDraft model = new ModelDraft(options);
        importer.readBoards(model);
        importer.readSystems(model);
        String text = model.finish(sources);
        return new ImportResult(
                text,
                sources.stream().flatMap(source -> source.warnings().stream()).toList());
    }

    private static List<Source> readFolder(Path folder) throws ImportException {
        try (Stream<Path> files = Files.list(folder)) {
            List<Source> parts = new ArrayList<>();
            for (Path part : files.filter(file -> file.toString().endsWith(".amxmi"))
                    .sorted()
                    .toList()) {
                parts.add(Source.read(part));
            }
            return parts.isEmpty() ? List.of(SysfsFiles.walk(folder)) : parts;
        } catch (IOException | UncheckedIOException e) {
            throw new ImportException(
                    folder.toString(),
                    1,
                    "The folder cannot be read: " + e.getMessage() + ". Name the files to import.");
        }
    }

    private void classify(Source source) throws ImportException {
        if (DeviceTree.matches(source.bytes())) {
            trees.add(source);
        } else if (Workbook.matches(source.bytes())) {
            addTable(source);
        } else if (Xml.matches(source)) {
            Xml root = Xml.parse(source);
            switch (root.name) {
                case "simulation" -> simulations.add(root);
                case "Amalthea" -> amalthea.add(root);
                default ->
                    throw root.error("The root element is " + Foreign.quote(root.name)
                            + ", so this format is not read. " + Formats.READ);
            }
        } else if (RtAppReader.matches(source)) {
            workloads.add(source);
        } else if (SysfsReader.matches(source)) {
            sysfs.add(source);
        } else {
            addTable(source);
        }
    }

    private void addTable(Source source) throws ImportException {
        Table table = TableParser.parse(source, options);
        (table.isPowerTable() ? powerTables : taskTables).add(table);
    }

    private void readBoards(ModelDraft model) throws ImportException {
        boolean measured = powerTables.size() == 1 && trees.size() + Math.min(1, sysfs.size()) == 1;
        for (Source tree : trees) {
            addBoard(model, List.of(tree), DeviceTreeReader.read(tree, options, !measured), measured);
        }
        if (!sysfs.isEmpty()) {
            addBoard(model, sysfs, SysfsReader.read(sysfs, options, !measured), measured);
        }
        for (Table table : measured ? List.<Table>of() : powerTables) {
            addBoard(model, List.of(table.source), PowerTableReader.read(table, options), false);
        }
    }

    private void addBoard(ModelDraft model, List<Source> board, List<ClusterDraft> clusters, boolean measured)
            throws ImportException {
        Source source = board.get(0);
        List<Source> files = new ArrayList<>(board);
        if (measured) {
            files.add(powerTables.get(0).source);
            MeasuredLevels.merge(source, clusters, PowerTableReader.levels(powerTables.get(0), options));
        }
        if (clusters.size() > 1 && clusters.get(0).performance == null) {
            source.assumed(
                    1,
                    "Nothing compares the cores, so all are taken to do the same work per cycle. See 'performance'.");
        }
        Boards.complete(source, options, clusters);
        model.addBoard(files, clusters);
    }

    private void readSystems(ModelDraft model) throws ImportException {
        boolean needsPlatform =
                !model.hasBoard() && options.text(ImportOption.PLATFORM).isEmpty();
        for (Table table : taskTables) {
            model.addSystem(List.of(table.source), TaskTableReader.read(table, options, model.board(), needsPlatform));
        }
        for (Source workload : workloads) {
            model.addSystem(List.of(workload), RtAppReader.read(workload, needsPlatform));
        }
        for (Xml simulation : simulations) {
            model.addSystem(List.of(simulation.source), SimsoReader.read(simulation, needsPlatform));
        }
        if (!amalthea.isEmpty()) {
            model.addSystem(
                    amalthea.stream().map(root -> root.source).toList(),
                    AmaltheaReader.read(amalthea, model.hasBoard(), needsPlatform));
        }
    }
}
