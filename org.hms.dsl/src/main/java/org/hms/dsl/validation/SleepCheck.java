package org.hms.dsl.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Fix;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.Member;
import org.hms.dsl.hms.SleepDecl;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;
import org.hms.dsl.units.Values;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** A cluster's sleep states: complete, below the power that they replace, and worth having. */
final class SleepCheck {
    private record State(SleepDecl declaration, Rational saved, Rational shortest, Rational residency) {
        /** The energy that a sleep of this length saves. */
        Rational saving(Rational length) {
            return saved.times(length.minus(residency));
        }
    }

    private SleepCheck() {}

    static void check(ClusterDecl cluster, String owner, List<Finding> findings) {
        List<SleepDecl> all = Values.all(cluster.getMembers(), SleepDecl.class);
        if (!MemberCheck.withinLimit(cluster, owner, all.size(), Limits.SLEEP_STATES, "sleep state", findings)) {
            return;
        }
        List<SleepDecl> ofCores =
                all.stream().filter(sleep -> sleep.getKind().equals("core")).toList();
        List<SleepDecl> ofCluster =
                all.stream().filter(sleep -> !ofCores.contains(sleep)).toList();
        NameCheck.distinct(ofCores, SleepDecl::getName, "core sleep state", owner, findings);
        NameCheck.distinct(ofCluster, SleepDecl::getName, "cluster sleep state", owner, findings);
        checkWorth(states(ofCores, cluster, Property.IDLE, findings), !ofCluster.isEmpty(), findings);
        checkWorth(states(ofCluster, cluster, Property.BASE, findings), false, findings);
    }

    /** The states that have no errors. */
    private static List<State> states(
            List<SleepDecl> sleeps, ClusterDecl cluster, Property awake, List<Finding> findings) {
        Optional<Rational> awakePower = Values.setting(cluster.getMembers(), awake)
                .map(setting -> Values.of(setting.getValue()))
                .orElse(Optional.of(Rational.ZERO));
        List<State> states = new ArrayList<>();
        for (SleepDecl sleep : sleeps) {
            int before = findings.size();
            String owner = Block.SLEEP.subject(sleep.getName());
            List<Member> members = sleep.getMembers();
            NameCheck.length(sleep, sleep.getName(), findings);

            MemberCheck.check(members, owner, findings);
            if (sleep.getPower() == null) {
                findings.add(MemberCheck.missingValue(Property.SLEEP_POWER, Region.ofName(sleep)));
            }
            Rational power = Values.of(sleep.getPower()).orElse(null);
            if (findings.size() > before || power == null || awakePower.isEmpty()) {
                continue;
            }
            Rational shortest = Values.of(members, Property.ENTRY)
                    .orElse(Rational.ZERO)
                    .plus(Values.of(members, Property.EXIT).orElse(Rational.ZERO));
            Rational residency = Values.of(members, Property.RESIDENCY).orElse(shortest);
            if (residency.isLessThan(shortest)) {
                findings.add(shortResidency(sleep, owner, shortest, residency));
            } else if (power.isMoreThan(awakePower.get())) {
                String name = awake.keyword().phrase();
                findings.add(Finding.error(
                        Codes.SLEEP_ABOVE_AWAKE,
                        Region.of(sleep.getPower()),
                        owner + " draws " + Values.text(sleep.getPower()) + ", more than the " + name + " power of "
                                + Unit.MILLIWATT.write(awakePower.get()) + " that it replaces.",
                        "Lower it, or give the cluster's '" + name + "' power."));
            } else {
                states.add(new State(sleep, awakePower.get().minus(power), shortest, residency));
            }
        }
        return states;
    }

    private static Finding shortResidency(SleepDecl sleep, String owner, Rational shortest, Rational residency) {
        Region region = Region.of(Values.setting(sleep.getMembers(), Property.RESIDENCY)
                .orElseThrow()
                .getValue());
        return Finding.error(
                        Codes.SHORT_RESIDENCY,
                        region,
                        owner + " has a residency of " + Quantities.time(residency) + ", but its entry and exit take "
                                + Quantities.time(shortest) + ".",
                        "The residency includes both. Linux's min-residency-us leaves out the exit, so add that to it.")
                .with(Fix.change(region, Quantities.time(shortest)));
    }

    /** A core's state that saves nothing itself can still let its cluster sleep. */
    private static void checkWorth(List<State> states, boolean letsClusterSleep, List<Finding> findings) {
        List<State> kept = new ArrayList<>(states);
        for (int i = states.size() - 1; i >= 0; i--) {
            State state = states.get(i);
            Rational from = letsClusterSleep ? state.shortest() : state.residency();
            Optional<String> cause = state.saved().signum() == 0 && !letsClusterSleep
                    ? Optional.of("it draws as much as staying awake")
                    : kept.stream()
                            .filter(other -> other.declaration() != state.declaration()
                                    && !other.saved().isLessThan(state.saved())
                                    && !other.shortest().isMoreThan(from)
                                    && !other.saving(from).isLessThan(state.saving(from)))
                            .findFirst()
                            .map(other -> Words.clip(other.declaration().getName())
                                    + " saves as much or more in a sleep of any length");
            if (cause.isPresent()) {
                kept.remove(state);
                SleepDecl sleep = state.declaration();
                findings.add(Finding.warning(
                                Codes.USELESS_SLEEP,
                                Region.ofName(sleep),
                                Block.SLEEP.subject(sleep.getName()) + " never pays: " + cause.get() + ".",
                                "Check its figures, or remove it.")
                        .with(Fix.remove("Remove the state", Edits.removal(sleep))));
            }
        }
    }
}
