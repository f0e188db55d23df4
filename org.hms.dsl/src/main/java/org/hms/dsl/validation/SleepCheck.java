package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** A cluster's sleep states: below the power that they replace, and worth having. */
final class SleepCheck {
    private record State(Entry declaration, Rational saved, Rational shortest, Rational residency) {
        /** The energy that a sleep of this length saves. */
        Rational saving(Rational length) {
            return saved.times(length.minus(residency));
        }
    }

    private SleepCheck() {}

    static void check(Entry cluster, Findings findings) {
        if (!MemberCheck.withinLimit(cluster, cluster.all(Block.SLEEP), Limits.SLEEP_STATES, "sleep state", findings)) {
            return;
        }
        List<Entry> ofCores = cluster.all(Keyword.CORE_SLEEP);
        List<Entry> ofCluster = cluster.all(Keyword.CLUSTER_SLEEP);
        NameCheck.check(cluster, ofCores, "core sleep state", findings);
        NameCheck.check(cluster, ofCluster, "cluster sleep state", findings);
        checkWorth(states(ofCores, cluster, Keyword.IDLE, findings), !ofCluster.isEmpty(), findings);
        checkWorth(states(ofCluster, cluster, Keyword.BASE, findings), false, findings);
    }

    /** The states that have no errors. */
    private static List<State> states(List<Entry> sleeps, Entry cluster, Keyword awake, Findings findings) {
        Optional<Rational> awakePower =
                cluster.first(awake).map(setting -> setting.amount(0)).orElse(Optional.of(Rational.ZERO));
        List<State> states = new ArrayList<>();
        for (Entry sleep : sleeps) {
            MemberCheck.check(sleep, findings);
            if (awakePower.isEmpty()
                    || sleep.withDescendants().anyMatch(part -> part.amount(0).isEmpty())) {
                continue;
            }
            String owner = sleep.subject();
            Rational power = sleep.amount(0).orElseThrow();
            Rational shortest = sleep.amount(Keyword.ENTRY)
                    .orElse(Rational.ZERO)
                    .plus(sleep.amount(Keyword.EXIT).orElse(Rational.ZERO));
            Rational residency = sleep.amount(Keyword.RESIDENCY).orElse(shortest);
            if (sleep.amount(Keyword.LONGEST)
                    .filter(longest -> longest.isLessThan(shortest))
                    .isPresent()) {
                findings.add(Finding.error(
                        Codes.BAD_VALUE,
                        sleep.value(Keyword.LONGEST).orElseThrow().region(),
                        owner + " has a longest sleep that is shorter than the " + Quantities.time(shortest)
                                + " of its entry and exit.",
                        "The longest sleep includes both."));
            } else if (residency.isLessThan(shortest)) {
                findings.add(shortResidency(sleep, owner, shortest, residency));
            } else if (power.isMoreThan(awakePower.get())) {
                String name = awake.phrase();
                findings.add(Finding.error(
                        Codes.SLEEP_ABOVE_AWAKE,
                        sleep.values().get(0).region(),
                        owner + " draws " + sleep.values().get(0).text() + ", more than the " + name + " power of "
                                + Unit.MILLIWATT.write(awakePower.get()) + " that it replaces.",
                        "Lower it, or give the cluster's '" + name + "' power."));
            } else {
                states.add(new State(sleep, awakePower.get().minus(power), shortest, residency));
            }
        }
        return states;
    }

    private static Finding shortResidency(Entry sleep, String owner, Rational shortest, Rational residency) {
        Region region = sleep.value(Keyword.RESIDENCY).orElseThrow().region();
        return Finding.error(
                        Codes.SHORT_RESIDENCY,
                        region,
                        owner + " has a residency of " + Quantities.time(residency) + ", but its entry and exit take "
                                + Quantities.time(shortest) + ".",
                        "The residency includes both. Linux's min-residency-us leaves out the exit, so add that to it.")
                .with(Fix.change(region, Quantities.time(shortest)));
    }

    /** A core's state that saves nothing itself can still let its cluster sleep. */
    private static void checkWorth(List<State> states, boolean letsClusterSleep, Findings findings) {
        List<State> kept = new ArrayList<>(states);
        for (int i = states.size() - 1; i >= 0; i--) {
            State state = states.get(i);
            Rational from = letsClusterSleep ? state.shortest() : state.residency();
            Optional<String> cause = state.saved().signum() == 0 && !letsClusterSleep
                    ? Optional.of("it draws as much as staying awake")
                    : kept.stream()
                            .filter(other -> other.declaration() != state.declaration()
                                    && isAlwaysAllowed(other.declaration())
                                    && !other.saved().isLessThan(state.saved())
                                    && !other.shortest().isMoreThan(from)
                                    && !other.saving(from).isLessThan(state.saving(from)))
                            .findFirst()
                            .map(other -> Words.clip(other.declaration().name())
                                    + " saves as much or more in a sleep of any length");
            if (cause.isPresent()) {
                kept.remove(state);
                Entry sleep = state.declaration();
                findings.add(Finding.warning(
                                Codes.USELESS_SLEEP,
                                sleep.origin().name(),
                                sleep.subject() + " never pays: " + cause.get() + ".",
                                "Check its figures, or remove it.")
                        .with(sleep.origin().removal("Remove the state")));
            }
        }
    }

    private static boolean isAlwaysAllowed(Entry sleep) {
        return !sleep.has(Keyword.LONGEST)
                && sleep.root().all(Keyword.DEVICE).stream()
                        .flatMap(device -> device.members().stream())
                        .noneMatch(forbids -> forbids.target().orElse(null) == sleep);
    }
}
