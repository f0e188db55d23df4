package org.hms.importers.amalthea;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.importers.draft.Timing;
import org.hms.importers.draft.Timing.Kind;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.hms.importers.xml.Xml;
import org.jspecify.annotations.Nullable;

/** Turns a process's stimuli into arrivals. Where one cannot be said exactly, it is said on the safe side or not at all. */
final class AmaltheaStimuli {
    /**
     * One stream of activations.
     *
     * @param distance the period or the gap; null for a single job
     * @param trigger the process whose job comes first, if another process activates this one
     * @param jitter the deviation of its activations, or of those of the process that triggers it
     */
    record Arrival(
            Kind kind,
            @Nullable Quantity distance,
            @Nullable Quantity offset,
            @Nullable Xml trigger,
            @Nullable Xml jitter) {}

    /** Where a process triggers a stimulus. */
    private record Trigger(Xml owner, Xml item) {}

    private static final int LONGEST_TRIGGER_CHAIN = 100;

    private final AmaltheaModel model;
    private final Map<Xml, List<Trigger>> triggers = new HashMap<>();

    AmaltheaStimuli(AmaltheaModel model) throws ImportException {
        this.model = model;
        for (Xml software : model.all("swModel")) {
            for (Xml owner : software.children) {
                findTriggers(owner, owner);
            }
        }
    }

    private void findTriggers(Xml owner, Xml item) throws ImportException {
        if (item.type().equals("InterProcessTrigger")) {
            for (Xml stimulus : model.follow(item, "stimulus", "stimuli")) {
                triggers.computeIfAbsent(stimulus, key -> new ArrayList<>()).add(new Trigger(owner, item));
            }
        }
        for (Xml child : item.children) {
            findTriggers(owner, child);
        }
        if (item.type().endsWith("Switch")
                && item.children.stream().filter(AmaltheaStimuli::holdsATrigger).count() > 1) {
            item.source.assumed(
                    item.line,
                    Foreign.quote(owner.get("name"))
                            + " triggers tasks in branches that exclude each other, but all of them are counted in every period. If that does not fit, make them one task with the longest time.");
        }
    }

    private static boolean holdsATrigger(Xml item) {
        return item.type().equals("InterProcessTrigger")
                || item.children.stream().anyMatch(AmaltheaStimuli::holdsATrigger);
    }

    /** A timing that holds however its activations deviate. Empty if the deviation has no bounds, or leaves no time. */
    static Optional<Timing> withJitter(Timing timing, Xml jitter) throws ImportException {
        jitter.dismiss();
        Quantity least = Timing.ZERO;
        Quantity most = Timing.ZERO;
        for (Xml range : jitter.type().endsWith("Histogram") ? jitter.all("entries") : List.of(jitter)) {
            for (String end :
                    jitter.type().endsWith("Constant") ? List.of("value") : List.of("lowerBound", "upperBound")) {
                Optional<Xml> bound = range.first(end);
                if (bound.isEmpty()) {
                    return Optional.empty();
                }
                Quantity time = AmaltheaModel.signedTime(bound.get());
                least = least.min(time);
                most = most.max(time);
            }
        }
        return timing.withJitter(Timing.ZERO.minus(least), most);
    }

    /** None if nothing bounds how often the stimulus comes. */
    List<Arrival> of(Xml stimulus) throws ImportException {
        return of(stimulus, 0);
    }

    private List<Arrival> of(Xml stimulus, int depth) throws ImportException {
        Quantity period = time(stimulus, "recurrence").orElse(null);
        Quantity offset = time(stimulus, "offset").orElse(null);
        Xml jitter = stimulus.first("jitter").orElse(null);
        switch (stimulus.type()) {
            case "PeriodicStimulus":
                return period == null ? List.of() : List.of(new Arrival(Kind.TASK, period, offset, null, jitter));
            case "PeriodicSyntheticStimulus":
                List<Arrival> arrivals = new ArrayList<>();
                for (Xml occurrence : period == null ? List.<Xml>of() : stimulus.all("occurrenceTimes")) {
                    Quantity at = AmaltheaModel.time(Optional.of(occurrence))
                            .map(time -> offset == null ? time : time.plus(offset))
                            .orElse(offset);
                    arrivals.add(new Arrival(Kind.TASK, period, at, null, jitter));
                }
                return arrivals;
            case "SingleStimulus":
                return List.of(
                        new Arrival(Kind.JOB, null, time(stimulus, "occurrence").orElse(null), null, jitter));
            case "InterProcessStimulus":
                return triggered(stimulus, depth);
            default:
                return gap(stimulus, period)
                        .filter(Quantity::isPositive)
                        .map(gap -> List.of(new Arrival(Kind.SPORADIC, gap, null, null, jitter)))
                        .orElse(List.of());
        }
    }

    private static Optional<Quantity> gap(Xml stimulus, @Nullable Quantity period) throws ImportException {
        if (stimulus.type().equals("PeriodicBurstStimulus") && period != null) {
            // The last occurrence of a burst may be closer to the next burst than to its own neighbour.
            Quantity between = period.minus(time(stimulus, "burstLength").orElse(Unit.S.of(0)));
            boolean single = stimulus.get("occurrenceCount").equals("1");
            Optional<Quantity> within = time(stimulus, "occurrenceMinDistance");
            return single ? Optional.of(between) : within.map(between::min);
        }
        if (stimulus.type().equals("ArrivalCurveStimulus")) {
            // Longer windows can only spread the occurrences further.
            for (Xml entry : stimulus.all("entries")) {
                entry.dismiss();
            }
            Optional<Xml> pair = stimulus.all("entries").stream()
                    .filter(entry -> entry.get("numberOfOccurrences").equals("2"))
                    .findFirst();
            return AmaltheaModel.time(pair.flatMap(entry -> entry.first("lowerTimeBorder")));
        }
        Optional<Xml> distance = stimulus.first("nextOccurrence").or(() -> stimulus.first("occurrence"));
        distance.ifPresent(Xml::dismiss);
        return distance.isEmpty() ? Optional.empty() : least(distance.get());
    }

    private static Optional<Quantity> least(Xml distribution) throws ImportException {
        if (!distribution.type().endsWith("Histogram")) {
            return AmaltheaModel.time(distribution.first("lowerBound").or(() -> distribution.first("value")));
        }
        Optional<Quantity> least = Optional.empty();
        for (Xml entry : distribution.all("entries")) {
            Quantity bound = time(entry, "lowerBound").orElse(Unit.S.of(0));
            least = Optional.of(least.map(bound::min).orElse(bound));
        }
        return least;
    }

    /** A process that one place in one periodic process triggers has that period, and comes after it. */
    private List<Arrival> triggered(Xml stimulus, int depth) throws ImportException {
        List<Trigger> places = triggers.getOrDefault(stimulus, List.of());
        if (places.size() != 1 || depth > LONGEST_TRIGGER_CHAIN) {
            return List.of();
        }
        Trigger place = places.get(0);
        List<Xml> own = model.follow(place.owner(), "stimuli", "stimuli");
        List<Arrival> first = own.size() == 1 ? of(own.get(0), depth + 1) : List.of();
        if (first.size() != 1 || first.get(0).kind() != Kind.TASK) {
            return List.of();
        }
        place.item().read();
        return List.of(new Arrival(
                Kind.TASK,
                first.get(0).distance(),
                first.get(0).offset(),
                place.owner(),
                first.get(0).jitter()));
    }

    private static Optional<Quantity> time(Xml parent, String name) throws ImportException {
        return AmaltheaModel.time(parent.first(name));
    }
}
