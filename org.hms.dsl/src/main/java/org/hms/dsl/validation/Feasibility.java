package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Resolver;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** The scheduler's verdicts on whether a table exists, and where they are marked. */
public final class Feasibility {
    private static final int REMEMBERED = 64;

    /** By system, the least recently used first. Systems are values, so an edit elsewhere in a file costs nothing. */
    private static final Map<Specification, Analysis> DECIDED = recent();

    private static final Map<Specification, Analysis> SETTLED = recent();

    private Feasibility() {}

    /**
     * {@link Scheduler#decide}, remembered for the systems last seen. Thread-safe.
     *
     * @throws CancellationException if the monitor cancels it
     */
    public static Analysis decide(Specification system, Monitor monitor) {
        return remembered(DECIDED, system, () -> Scheduler.decide(system, monitor));
    }

    /**
     * Whether the tasks would overload the cores even with no tick, overheads or rules. That needs no table, so it is
     * quicker than {@link #decide}, and it never proves a system feasible.
     */
    public static Analysis screen(Specification system, Monitor monitor) {
        Analysis known = SETTLED.getOrDefault(system, DECIDED.get(system));
        if (known != null) {
            return known;
        }
        Analysis fluid = Scheduler.decide(system.system(), monitor);
        return fluid.verdict() != Analysis.Verdict.FEASIBLE
                ? fluid
                : fluid.with(Analysis.Verdict.UNDECIDED, fluid.problems());
    }

    /** {@link Scheduler#settle}, remembered too. It can take longer because it searches for a table and the headroom. */
    public static Analysis settle(Specification system, Monitor monitor) {
        return remembered(SETTLED, system, () -> Scheduler.settle(system, monitor));
    }

    /** The settled verdict if it is remembered, and otherwise the quick one. */
    public static Analysis best(Specification system, Monitor monitor) {
        Analysis settled = SETTLED.get(system);
        return settled != null ? settled : decide(system, monitor);
    }

    private static Map<Specification, Analysis> recent() {
        return Collections.synchronizedMap(new LinkedHashMap<>(REMEMBERED, 1, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Specification, Analysis> eldest) {
                return size() > REMEMBERED;
            }
        });
    }

    /** Holds no lock while it computes, so that one caller's cancellation never reaches another. */
    private static Analysis remembered(
            Map<Specification, Analysis> recent, Specification system, Supplier<Analysis> compute) {
        Analysis analysis = recent.get(system);
        if (analysis == null) {
            analysis = compute.get();
            recent.put(system, analysis);
        }
        return analysis;
    }

    /** What an editor reports: only proven infeasibility is an error, since the rest leaves the model valid. */
    public static List<Finding> findings(Entry declaration, TaskSystem system, Analysis analysis) {
        List<Finding> findings = new ArrayList<>();
        for (Problem problem : analysis.problems()) {
            if (problem.code().equals(Problem.INFEASIBLE)
                    || (problem.code().equals(Problem.COARSE_TICK)
                            && analysis.verdict() == Analysis.Verdict.INFEASIBLE)) {
                findings.addAll(refusal(declaration, system, problem));
            } else {
                findings.add(Finding.warning(
                        problem.code(), place(declaration, problem), problem.message(), problem.advice()));
            }
        }
        if (analysis.verdict() == Analysis.Verdict.FEASIBLE) {
            findings.addAll(density(declaration, system));
        }
        return findings;
    }

    /** The errors for a system that gets no table: the problem, and every further task that is too dense by itself. */
    public static List<Finding> refusal(Entry declaration, TaskSystem system, Problem problem) {
        List<Finding> findings = new ArrayList<>();
        findings.add(Finding.error(problem.code(), place(declaration, problem), problem.message(), problem.advice()));
        List<Entry> tasks = declaration.all(Block.TASK);
        Set<String> named = Set.copyOf(problem.tasks());
        for (int i = 0; i < tasks.size() && problem.code().equals(Problem.INFEASIBLE); i++) {
            Task task = system.tasks().get(i);
            if (!named.contains(task.name())) {
                tooDense(tasks.get(i), task, system.platform()).ifPresent(findings::add);
            }
        }
        return findings;
    }

    /** The error for modes that get no tables: at the change or the mode that is at fault, if that is known. */
    public static Finding refusal(Entry block, Modes modes, ModesResult.Refused refused) {
        Optional<Entry> change = Optional.ofNullable(refused.change())
                .map(found -> block.all(Keyword.CHANGE).get(modes.changes().indexOf(found)));
        Optional<Entry> mode = block.all(Keyword.MODE).stream()
                .filter(each -> each.references().get(0).name().equals(refused.mode()))
                .findFirst();
        Problem problem = refused.problem();
        return Finding.error(
                problem.code(),
                change.or(() -> mode)
                        .map(member -> member.origin().whole())
                        .orElse(block.origin().name()),
                problem.message(),
                problem.advice());
    }

    /** The warning, if any, for a system that is known to be feasible. */
    public static List<Finding> density(Entry declaration, TaskSystem system) {
        Rational density = Specification.of(system).density();
        Rational capacity = system.platform().capacity();
        if (!density.isMoreThan(capacity)) {
            return List.of();
        }
        String shown = Words.number(capacity);
        String excess =
                Words.number(density).equals(shown) ? "just exceeds" : "of " + Words.number(density) + " exceeds";
        return List.of(Finding.warning(
                Codes.DENSITY,
                declaration.origin().name(),
                "System " + system.name() + " is feasible, although its density " + excess + " its capacity of " + shown
                        + ".",
                "It needs a table: a scheduler that gives each task a constant share would miss deadlines."));
    }

    private static Optional<Finding> tooDense(Entry declaration, Task task, Platform platform) {
        Rational window = task.wcet().over(task.density());
        return platform.clusters().stream()
                .filter(task::mayRunOn)
                .map(cluster -> task.timeOn(platform, cluster))
                .min(Comparator.naturalOrder())
                .filter(time -> time.isMoreThan(window))
                .map(time -> Finding.error(
                        Problem.INFEASIBLE,
                        declaration.origin().head(),
                        "Task " + task.name() + " needs " + Quantities.time(time) + " on its fastest core but has only "
                                + Quantities.time(window) + " for each job: a density of "
                                + Words.number(time.over(window)) + ".",
                        "A task runs on one core at a time, so shorten it or give it more time."));
    }

    private static Region place(Entry declaration, Problem problem) {
        if (problem.code().equals(Problem.COARSE_TICK)) {
            Optional<Entry> tick = declaration.first(Keyword.TICK);
            if (tick.isPresent()) {
                return tick.get().origin().whole();
            }
        }
        // A problem lists only tasks, so one about a chain is known by its words.
        for (Entry chain : declaration.all(Keyword.CHAIN)) {
            if (problem.message().contains(" of chain " + chain.name() + " ")) {
                return chain.origin().head();
            }
        }
        return Resolver.candidates(declaration, Block.TASK).stream()
                .filter(task -> !problem.tasks().isEmpty()
                        && task.name().equals(problem.tasks().get(0)))
                .findFirst()
                .map(task -> task.origin().head())
                .orElseGet(() -> declaration.origin().name());
    }
}
