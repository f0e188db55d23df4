package org.hms.scheduler.internal.verdicts;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.refutation.Conflict;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;

/**
 * Finds few rules that already leave no table, for a specification that is proven to have none. It drops rules for as
 * long as the proof still goes through, first in large blocks and then one by one (Chinneck's deletion filter).
 *
 * @param rules no table keeps these
 */
record Diagnosis(Conflict conflict, List<Rule> rules) {
    /** The proofs together may unroll so many jobs. Each also counts as a few hundred. */
    private static final long MOST_JOBS = 300_000;

    private static final long JOBS_PER_PROOF = 2_000;

    static Diagnosis of(Specification system, Aim aim, Monitor monitor) {
        long effort = aim == Aim.QUICK_TABLE ? Refuter.QUICK : Refuter.PATIENT;
        Optional<Conflict> refuted = Refuter.refute(system, effort, monitor);
        Conflict conflict = refuted.orElseGet(Diagnosis::searchedAll);
        List<Rule> rules = system.rules();
        long proofs = (aim == Aim.QUICK_TABLE ? MOST_JOBS / 10 : MOST_JOBS)
                / (JOBS_PER_PROOF + system.jobCount().longValueExact());
        for (int block = rules.size(); block > 0 && !conflict.complete(); block = block == 1 ? 0 : (block + 1) / 2) {
            for (int from = 0; from < rules.size() && proofs-- > 0; ) {
                List<Rule> fewer = new ArrayList<>(rules);
                fewer.subList(from, Math.min(rules.size(), from + block)).clear();
                Specification easier = Specifications.withRules(system, fewer);
                Optional<Conflict> still = Refuter.refute(easier, effort, monitor);
                if (still.isEmpty() && refuted.isEmpty() && ExhaustiveSearch.mayServe(easier)) {
                    ExhaustiveSearch.Finding finding = ExhaustiveSearch.run(
                            new Instance(easier.withMarginInTimes()), Double.POSITIVE_INFINITY, true, monitor);
                    still = finding.complete() && finding.slices().isEmpty() ? Optional.of(searchedAll()) : still;
                }
                conflict = still.orElse(conflict);
                rules = still.isPresent() ? fewer : rules;
                from += still.isPresent() ? 0 : block;
            }
        }
        Set<String> tasks = Set.copyOf(conflict.tasks());
        return new Diagnosis(
                conflict,
                !conflict.complete()
                        ? rules
                        : rules.stream()
                                .filter(rule -> concerns(system, rule, tasks))
                                .toList());
    }

    private static Conflict searchedAll() {
        return new Conflict(
                "A search of every table in whole ticks found none that meets all deadlines.", List.of(), false);
    }

    /** Whether the rule is about the tasks and no others. */
    private static boolean concerns(Specification system, Rule rule, Set<String> tasks) {
        if (rule.isOfChain()) {
            return system.chains().stream()
                    .anyMatch(chain -> chain.name().equals(rule.owner()) && tasks.containsAll(chain.tasks()));
        }
        return tasks.containsAll(rule.tasks());
    }

    /** The tasks concerned, the most telling first. */
    List<String> tasks() {
        List<String> owners = rules.stream()
                .filter(rule -> !rule.isOfChain())
                .map(Rule::owner)
                .toList();
        return Stream.concat(conflict.tasks().stream(), owners.stream())
                .distinct()
                .toList();
    }

    String message() {
        return conflict.complete() || rules.isEmpty()
                ? conflict.message()
                : conflict.message() + (rules.size() == 1 ? " The rule at fault is " : " The rules that conflict are ")
                        + quoted(rules) + ".";
    }

    static String quoted(List<Rule> rules) {
        return Explanation.firstFew(
                rules.stream().map(rule -> "\"" + rule + "\"").toList());
    }
}
