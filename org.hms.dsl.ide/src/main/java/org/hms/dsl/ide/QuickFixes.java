package org.hms.dsl.ide;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.OutputRefusedException;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Specification;

/** The changes that remove a problem: the validator's own, and the scheduler's remedies written as text. */
public final class QuickFixes {
    /** A change, with the code of the problem that it removes. */
    public record QuickFix(String code, Change change) {}

    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final Cache<Specification, List<Remedy>> REMEDIES =
            CacheBuilder.newBuilder().maximumSize(16).build();

    private QuickFixes() {}

    /** Whether it is worth asking for a finding's fixes. */
    public static boolean mayExistFor(Finding finding) {
        return !finding.fixes().isEmpty()
                || List.of(
                                Problem.INFEASIBLE,
                                Problem.TOO_LARGE,
                                Problem.COARSE_TICK,
                                Problem.NO_TABLE,
                                OutputRefusedException.WRONG_PORT)
                        .contains(finding.code());
    }

    /**
     * The fixes for problems on the lines of a selection, and for an overload anywhere in its system. It may take
     * seconds for a large system, so call it off the UI thread.
     */
    public static List<QuickFix> at(Document document, Region selection, Monitor monitor) {
        int start = Syntax.lineStart(document.text(), selection.offset());
        Region lines = new Region(start, Syntax.lineEnd(document.text(), selection.end()) - start);
        List<QuickFix> fixes = new ArrayList<>();
        int nearest = 0;
        for (Diagnostic diagnostic : document.source().sanity()) {
            Finding finding = diagnostic.finding();
            boolean underCaret = finding.region().touches(selection);
            for (Fix fix : finding.region().touches(lines) ? finding.fixes() : List.<Fix>of()) {
                Change.Edit edit = new Change.Edit(new Place(document.file(), fix.region()), fix.replacement());
                fixes.add(
                        underCaret ? nearest++ : fixes.size(),
                        new QuickFix(finding.code(), new Change(fix.label(), List.of(edit))));
            }
        }
        for (CheckedSystem checked : document.source().systems()) {
            if (checked.declaration().origin().whole().touches(lines)) {
                addRemedies(document, checked, monitor, fixes);
            }
        }
        return fixes;
    }

    /** The fixes for a problem with this code that a build has reported. Only a build knows that a port refuses a system. */
    public static List<QuickFix> of(String code, Document document, Region place, Monitor monitor) {
        if (!code.equals(OutputRefusedException.WRONG_PORT)) {
            return at(document, place, monitor).stream()
                    .filter(fix -> fix.code().equals(code))
                    .toList();
        }
        List<QuickFix> fixes = new ArrayList<>();
        for (CheckedSystem checked : document.source().systems()) {
            Entry system = checked.declaration();
            for (Output port : system.origin().whole().touches(place) && !system.has(Keyword.DISPATCH)
                    ? Output.values()
                    : new Output[0]) {
                port.firstDispatch().ifPresent(time -> {
                    ModelEdits edits = new ModelEdits(document, system);
                    edits.add(system, "dispatch " + time);
                    edits.finish("Add 'dispatch " + time + "', a first figure for the " + port.id() + " port")
                            .ifPresent(change -> fixes.add(new QuickFix(code, change)));
                });
            }
        }
        return fixes;
    }

    /**
     * Finds the remedies of a checked document before they are asked for. VS Code drops a request for fixes when the cursor
     * or a marker moves, so a slow one may never be answered.
     */
    static void prepare(Document document, Monitor monitor) {
        for (CheckedSystem checked : document.source().systems()) {
            addRemedies(document, checked, monitor, new ArrayList<>());
        }
    }

    private static void addRemedies(Document document, CheckedSystem checked, Monitor monitor, List<QuickFix> fixes) {
        Specification system = checked.specification();
        Outcome outcome = Check.known(document, system).map(Result::outcome).orElse(null);
        Problem problem = outcome instanceof Outcome.Refused refused
                ? refused.problem()
                : Feasibility.best(system, monitor).problems().stream()
                        .findFirst()
                        .orElse(null);
        if (problem == null || outcome instanceof Outcome.Solved) {
            return;
        }
        remedies(system, problem, monitor)
                .forEach(remedy -> RemedyText.of(document, checked, remedy)
                        .ifPresent(change -> fixes.add(new QuickFix(problem.code(), change))));
    }

    private static List<Remedy> remedies(Specification system, Problem problem, Monitor monitor) {
        List<Remedy> remedies = REMEDIES.getIfPresent(system);
        if (remedies == null) {
            remedies = problem.remedies();
            try {
                List<Remedy> all = Scheduler.remedies(system, Patience.of(monitor, PATIENCE));
                remedies = all.isEmpty() ? remedies : all;
            } catch (CancellationException e) {
                // Unless the caller has cancelled, time is up, and the problem's own remedies are offered.
                monitor.check();
            }

            REMEDIES.put(system, remedies);
        }
        return remedies;
    }
}
