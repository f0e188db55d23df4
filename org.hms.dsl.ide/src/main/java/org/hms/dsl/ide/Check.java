package org.hms.dsl.ide;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.TaskSystem;

/** The check of one document, in steps of rising cost: reading it, feasibility, headroom and solving. */
public final class Check {
    /** Systems are values, so a save reuses the table that the editor found. Memory that is needed is given back. */
    private static final Cache<TaskSystem, Outcome> OUTCOMES =
            CacheBuilder.newBuilder().maximumSize(64).softValues().build();

    private final Document document;
    private final List<Diagnostic> sanity;
    private final List<CheckedSystem> systems;
    private final Map<CheckedSystem, Analysis> analyses = new IdentityHashMap<>();
    private final Map<CheckedSystem, Analysis> measured = new IdentityHashMap<>();
    private final Map<CheckedSystem, Outcome> outcomes = new IdentityHashMap<>();
    private Verdict.Stage stage = Verdict.Stage.READ;

    /** Reads the document and finds its errors, short of scheduling. */
    public Check(Document document) {
        this.document = document;
        sanity = document.source().sanity();
        systems = document.source().systems();
    }

    /** Decides whether each system fits. */
    public Check decide(Monitor monitor) {
        for (CheckedSystem checked : systems) {
            analyses.put(checked, Feasibility.decide(checked.system(), monitor));
            known(checked.system()).ifPresent(outcome -> outcomes.put(checked, outcome));
        }
        stage = Verdict.Stage.CHECKED;
        return this;
    }

    /** After {@link #decide}, finds the headroom where that left only a bound on it. */
    public Check measure(Monitor monitor) {
        for (CheckedSystem checked : systems) {
            measured.put(checked, Feasibility.analyse(checked.system(), monitor));
        }
        stage = Verdict.Stage.MEASURED;
        return this;
    }

    /** After {@link #decide}, finds the table of each system that has no problem and at most so many jobs. */
    public Check solve(int mostJobs, Monitor monitor) {
        for (CheckedSystem checked : systems) {
            Analysis analysis = analyses.get(checked);
            boolean wanted = analysis != null
                    && analysis.problems().isEmpty()
                    && analysis.jobs().doubleValue() <= mostJobs;
            if (wanted && !outcomes.containsKey(checked)) {
                TaskSystem system = checked.system();
                Outcome outcome = known(system)
                        .orElseGet(() -> Scheduler.solve(system, Method.defaultFor(system.platform()), null, monitor));
                OUTCOMES.put(system, outcome);
                outcomes.put(checked, outcome);
            }
        }
        stage = Verdict.Stage.SOLVED;
        return this;
    }

    static Optional<Outcome> known(TaskSystem system) {
        return Optional.ofNullable(OUTCOMES.getIfPresent(system));
    }

    /** What the steps so far have found. */
    public Verdict verdict() {
        List<Diagnostic> diagnostics = new ArrayList<>(sanity);
        Map<SystemDecl, CheckedSystem> sound = new IdentityHashMap<>();
        systems.forEach(checked -> sound.put(checked.declaration(), checked));
        List<SystemStatus> statuses = new ArrayList<>();
        for (SystemDecl declaration : document.source().declarations(SystemDecl.class)) {
            String name = declaration.getName() == null ? "" : declaration.getName();
            Region keyword = Region.ofKeyword(declaration);
            CheckedSystem checked = sound.get(declaration);
            Analysis analysis = analyses.get(checked);
            Outcome outcome = outcomes.get(checked);
            if (checked == null || analysis == null) {
                statuses.add(new SystemStatus(
                        name, keyword, checked == null ? SystemStatus.BROKEN : SystemStatus.CHECKING, null, null));
                continue;
            }
            diagnostics.addAll(
                    outcome instanceof Outcome.Refused ? checked.diagnostics(outcome) : checked.diagnostics(analysis));
            String line = SystemStatus.describe(measured.getOrDefault(checked, analysis), outcome);
            if (stage == Verdict.Stage.SOLVED
                    && outcome == null
                    && analysis.problems().isEmpty()) {
                line += " · too many jobs to solve while you type";
            }
            statuses.add(new SystemStatus(
                    name, keyword, line, checked.system(), outcome instanceof Outcome.Solved solved ? solved : null));
        }
        List<Finding> findings = diagnostics.stream()
                .map(Diagnostic::finding)
                .sorted(Comparator.comparingInt(finding -> finding.region().offset()))
                .toList();
        return new Verdict(document.file(), document.text(), stage, findings, statuses);
    }
}
