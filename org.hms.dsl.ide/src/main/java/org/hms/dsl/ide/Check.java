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
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/** The check of one document, in steps of rising cost: reading it, quick proofs, the search for a table, and solving. */
public final class Check {
    /** @param earlier the table that is to be changed as little as possible */
    private record Request(Specification system, @Nullable Schedule earlier) {
        Optional<Result> known() {
            return Optional.ofNullable(RESULTS.getIfPresent(this));
        }

        Result solve(Monitor monitor) {
            Result result = known().orElseGet(() -> earlier == null
                    ? Scheduler.solve(system, Method.defaultFor(system.platform()), null, monitor)
                    : Scheduler.revise(system, earlier, null, monitor));
            RESULTS.put(this, result);
            return result;
        }
    }

    /** Systems are values, so a save reuses the table that the editor found. Memory that is needed is given back. */
    private static final Cache<Request, Result> RESULTS =
            CacheBuilder.newBuilder().maximumSize(64).softValues().build();

    private final Document document;
    private final Map<String, Schedule> earlier;
    private final List<Diagnostic> sanity;
    private final List<CheckedSystem> systems;
    private final Map<CheckedSystem, Analysis> analyses = new IdentityHashMap<>();
    private final Map<CheckedSystem, Result> results = new IdentityHashMap<>();
    private final ModesSearch modes;
    private Verdict.Stage stage = Verdict.Stage.READ;

    /** Reads the document and finds its errors, short of scheduling. */
    public Check(Document document) {
        this(document, document.earlierTables());
    }

    /** @param earlier by system, the table that is to be changed as little as possible */
    public Check(Document document, Map<String, Schedule> earlier) {
        this.earlier = earlier;
        this.document = document;
        sanity = document.source().sanity();
        systems = document.source().systems();
        modes = new ModesSearch(document.source(), systems, earlier);
    }

    /** Finds the systems that overload their cores, which is the quickest to prove. */
    public Check screen(Monitor monitor) {
        systems.forEach(checked -> analyses.put(checked, Feasibility.screen(checked.specification(), monitor)));
        stage = Verdict.Stage.SCREENED;
        return this;
    }

    /** Finds what is quick to prove of each system. */
    public Check decide(Monitor monitor) {
        for (CheckedSystem checked : systems) {
            analyses.put(checked, Feasibility.best(checked.specification(), monitor));
            if (!checked.isMode()) {
                request(checked).known().ifPresent(result -> results.put(checked, result));
            }
        }
        modes.recall();
        stage = Verdict.Stage.CHECKED;
        return this;
    }

    /** After {@link #decide}, searches for a table or a proof where that left the verdict open, and finds the headroom. */
    public Check measure(Monitor monitor) {
        for (CheckedSystem checked : systems) {
            Analysis quick = analyses.get(checked);
            if (quick != null
                    && (quick.jobs().doubleValue() <= LiveCheck.MOST_JOBS
                            || !quick.problems().isEmpty())) {
                analyses.put(checked, Feasibility.settle(checked.specification(), monitor));
            }
        }
        stage = Verdict.Stage.MEASURED;
        return this;
    }

    /** After {@link #decide}, finds the table of each system that may have one and has at most so many jobs. */
    public Check solve(int mostJobs, Monitor monitor) {
        for (CheckedSystem checked : systems) {
            Analysis analysis = analyses.get(checked);
            if (analysis != null
                    && !checked.isMode()
                    && !isHopeless(analysis)
                    && analysis.jobs().doubleValue() <= mostJobs
                    && !results.containsKey(checked)) {
                results.put(checked, request(checked).solve(monitor));
            }
        }
        modes.solve(mostJobs, monitor);
        stage = Verdict.Stage.SOLVED;
        return this;
    }

    private Request request(CheckedSystem checked) {
        return new Request(checked.specification(), earlier.get(checked.system().name()));
    }

    private static boolean isHopeless(Analysis analysis) {
        return analysis.verdict() == Analysis.Verdict.INFEASIBLE
                || analysis.problems().stream()
                        .anyMatch(problem -> problem.code().equals(Problem.TOO_LARGE));
    }

    /** What a check has found for one of a document's systems. */
    static Optional<Result> known(Document document, Specification system) {
        return new Request(system, document.kept().of(system.name()).orElse(null)).known();
    }

    /** What the steps so far have found. */
    public Verdict verdict() {
        List<Diagnostic> diagnostics = new ArrayList<>(sanity);
        diagnostics.addAll(modes.diagnostics());
        Map<Entry, CheckedSystem> sound = new IdentityHashMap<>();
        systems.forEach(checked -> sound.put(checked.declaration(), checked));
        List<SystemStatus> statuses = new ArrayList<>();
        for (Entry declaration : document.source().declarations(Keyword.SYSTEM)) {
            CheckedSystem checked = sound.get(declaration);
            Analysis analysis = analyses.get(checked);
            if (checked == null || analysis == null) {
                statuses.add(SystemStatus.of(
                        declaration,
                        checked == null ? SystemStatus.BROKEN : SystemStatus.CHECKING,
                        null,
                        false,
                        false));
                continue;
            }
            Result result = modes.table(checked).orElse(results.get(checked));
            Outcome outcome = result == null ? null : result.outcome();
            diagnostics.addAll(outcome != null ? checked.diagnostics(outcome) : checked.diagnostics(analysis));
            String line =
                    SystemStatus.describe(checked.specification(), analysis, outcome, stage == Verdict.Stage.SOLVED);
            if (stage == Verdict.Stage.SOLVED && outcome == null && !isHopeless(analysis)) {
                line += checked.isMode()
                        ? " · no table until its modes have theirs"
                        : " · too many jobs to solve while you type";
            }
            VerifiedTable table = result == null
                    ? null
                    : VerifiedTable.of(checked.specification(), result)
                            .map(found -> modes.stamped(
                                    checked,
                                    found.revising(earlier.get(checked.system().name()))))
                            .orElse(null);
            statuses.add(SystemStatus.of(
                    declaration,
                    line,
                    table,
                    stage != Verdict.Stage.SOLVED && outcome == null && !isHopeless(analysis),
                    checked.isMode()));
        }
        List<Finding> findings = diagnostics.stream()
                .map(Diagnostic::finding)
                .sorted(Comparator.comparingInt(finding -> finding.region().offset()))
                .toList();
        return new Verdict(document.file(), document.text(), stage, findings, statuses, modes.statuses());
    }
}
