package org.hms.cli.verify;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.arguments.Variation;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Program;
import org.hms.cli.console.Status;
import org.hms.cli.console.Summary;
import org.hms.cli.console.Terminal;
import org.hms.cli.console.UserError;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.JsonModes;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.StoredTable;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.Restated;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesAudit;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code hms verify}. */
@Command(
        description = "Checks any table against its model, in exact arithmetic, and a recorded run against both.",
        customSynopsis = "hms verify MODEL... TABLE [OPTIONS] [--trace FILE [-o DIR]]")
public final class VerifyCommand implements Callable<Integer> {
    private static final String RULES_HOLD = " Every rule holds, so the table is safe for this model, but its figures"
            + " are not this model's. To check the rules alone, add --rules-only.";

    @ParentCommand
    private Program hms;

    @Parameters(
            arity = "1..*",
            paramLabel = "MODEL... TABLE",
            hideParamSyntax = true,
            description = "The .hms files, then a .schedule.json file, or a .modes.json file beside its tables.")
    private List<Path> files;

    @Option(
            names = "--rules-only",
            description =
                    "Ignore the energy, bound and latencies that the table states, as for one made with longer wcets.")
    private boolean rulesOnly;

    @Mixin
    private CompiledCheck compiled;

    @Mixin
    private TraceCheck trace;

    @Mixin
    private Variation variation;

    @Override
    public Integer call() {
        Path file = files.get(files.size() - 1);
        if (files.size() < 2 || file.toString().endsWith(".hms")) {
            throw UserError.wrongCall(
                    "Give the model first and the table last: hms verify drone.hms out/Drone.schedule.json");
        }
        trace.checkCall();
        compiled.checkCall(false);
        Terminal terminal = hms.terminal();
        DiagnosticPrinter printer = new DiagnosticPrinter(terminal);
        Workspace workspace = ModelFiles.read(files.subList(0, files.size() - 1));
        if (file.toString().endsWith(JsonModes.SUFFIX)) {
            return verifyModes(variation.apply(workspace, null), file, printer);
        }
        StoredTable stored = TableReader.read(file);
        Schedule schedule = stored.table();
        List<CheckedSystem> systems = ModelFiles.systems(variation.apply(workspace, schedule.system()), null, printer);
        Specification specification = systems.stream()
                .map(CheckedSystem::specification)
                .filter(candidate ->
                        ModelFiles.matches(schedule.system(), candidate.system().name()))
                .findFirst()
                .orElseThrow(() -> new UserError(file + " is a table of system " + Words.clip(schedule.system())
                        + ", and the model has no such system without errors."));
        compiled.checkCall(systems.stream()
                .anyMatch(each -> each.isMode() && each.system().name().equals(specification.name())));
        Stamp stamp = workspace.modes().stream()
                .filter(checked -> checked.systemNames().contains(specification.name()))
                .map(checked -> Stamp.of(checked.modes()))
                .findFirst()
                .orElseGet(() -> Stamp.of(specification));
        String origin = origin(file, stored, stamp);
        Schedule table = rulesOnly ? Restated.in(specification, stored.table()) : stored.table();
        Audit audit = Scheduler.verify(specification, table);

        List<String> violations = audit.isValid() && !rulesOnly ? stored.misstatements(audit) : audit.violations();
        if (!violations.isEmpty()) {
            boolean keepsRules = !rulesOnly
                    && Scheduler.verify(specification, Restated.in(specification, table))
                            .isValid();
            for (String violation : violations) {
                terminal.problem(
                        file.toString(),
                        true,
                        printable(violation) + (keepsRules ? RULES_HOLD : ""),
                        StoredTable.INVALID);
            }
            return Status.BAD_INPUT;
        }
        String bound = Figures.scaled(schedule.lowerBound(), "J")
                + (audit.provenBound().isPresent()
                        ? ", checked against its proof"
                        : ", unchecked: the table has no proof");
        Summary.of(terminal, specification.system(), terminal.outStyle().good("valid") + " table")
                .energy(audit.energy(), schedule.horizon())
                .line("bound", rulesOnly ? "unchecked, with --rules-only" : bound)
                .statistics(audit.statistics())
                .measures(specification, table, audit)
                .line("model", origin);
        compiled.check(terminal, specification, table);
        return trace.passes(terminal, specification, table, stamp) ? printer.status() : Status.BAD_INPUT;
    }

    /** Checks the change points, and the tables of the modes in the same folder. */
    private int verifyModes(Workspace workspace, Path file, DiagnosticPrinter printer) {
        Terminal terminal = hms.terminal();
        List<ChangePoints> changes = TableReader.readChanges(file);
        printer.print(workspace.sanity());
        Modes modes = workspace.modes().stream()
                .map(CheckedModes::modes)
                .filter(candidate ->
                        ModelFiles.matches(file.getFileName().toString(), candidate.name() + JsonModes.SUFFIX))
                .findFirst()
                .orElseThrow(
                        () -> new UserError("The model has no modes without errors that " + file + " is named after."));
        Map<String, StoredTable> stored = new LinkedHashMap<>();
        Map<String, Schedule> tables = new HashMap<>();
        Stamp stamp = Stamp.of(modes);
        Set<String> origins = new LinkedHashSet<>();
        for (Modes.Mode mode : modes.modes()) {
            Path own = file.resolveSibling(Output.JSON.fileName(mode.name()));
            StoredTable read = TableReader.read(own);
            origins.add(origin(own, read, stamp));
            stored.put(mode.name(), read);
            tables.put(mode.name(), rulesOnly ? Restated.in(mode.specification(), read.table()) : read.table());
        }
        ModesAudit audit = Scheduler.verify(modes, tables, changes);
        List<String> violations = new ArrayList<>(audit.violations());
        if (audit.isValid() && !rulesOnly) {
            stored.forEach((mode, table) -> table.misstatements(
                            Objects.requireNonNull(audit.tables().get(mode)))
                    .forEach(fault -> violations.add("In mode " + mode + ": " + fault)));
        }
        violations.forEach(
                violation -> terminal.problem(file.toString(), true, printable(violation), StoredTable.INVALID));
        if (!violations.isEmpty()) {
            return Status.BAD_INPUT;
        }
        new Summary(terminal, modes.name(), terminal.outStyle().good("valid") + " tables and change points")
                .changes(modes, audit)
                .line("model", String.join("; ", origins));
        List<Plan> plans = modes.modes().stream()
                .map(mode -> Plan.of(mode.specification(), Objects.requireNonNull(tables.get(mode.name()))))
                .toList();
        List<ChangePoints> ordered = modes.changes().stream()
                .flatMap(change -> changes.stream()
                        .filter(each ->
                                each.from().equals(change.from()) && each.to().equals(change.to())))
                .toList();
        ModesPlan plan = new ModesPlan(modes, plans, ordered);
        compiled.check(terminal, plan);
        return trace.passes(terminal, plan) ? printer.status() : Status.BAD_INPUT;
    }

    /** Warns of a table that was made for another model, and returns what the summary says of the two digests. */
    private String origin(Path file, StoredTable stored, Stamp model) {
        String digest = stored.digest();
        if (digest == null || digest.equals(model.digest())) {
            return model.digest() + (digest == null ? "; the table names none" : ", for which the table was made");
        }
        String stated = printable(Words.clip(digest));
        hms.terminal()
                .problem(
                        file.toString(),
                        false,
                        "The table was made for model " + stated + ", but this model is " + model.digest()
                                + ". Generate it again, or give the files, --set and --platform that it was made with.",
                        StoredTable.OTHER_MODEL);
        return model.digest() + ", but the table was made for " + stated;
    }

    /** A violation quotes names from the table, which may be anything. */
    static String printable(String text) {
        return text.replaceAll("\\p{C}", "?");
    }
}
