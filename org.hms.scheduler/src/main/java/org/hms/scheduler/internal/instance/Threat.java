package org.hms.scheduler.internal.instance;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/** The interrupts of some cores, and the time that they can take from a job of a task that runs there. All rounding adds to that time. */
public final class Threat {
    /** Of cores without interrupts. */
    public static final Threat NONE = new Threat(new BitSet(), List.of(), Rational.ZERO, 1, 1);

    /** Times are counted in a part of a subtick that makes them whole, unless that is finer than this. */
    private static final long MOST_PARTS = 1L << 20;

    /** Sums of a few horizons in those parts must fit a long. */
    private static final long MOST_IN_HORIZON = 1L << 56;

    /** One interrupt, in parts of a subtick. */
    private record Source(long time, long gap, long latency) {}

    /** In seconds, the longest by which they can delay a job's start. */
    public final Rational latency;

    private final BitSet cores;
    private final Source[] sources;
    private final long parts;
    private final long partsPerTick;

    private Threat(BitSet cores, List<Source> sources, Rational latency, long parts, long subticks) {
        this.cores = cores;
        this.sources = sources.toArray(Source[]::new);
        this.latency = latency;
        this.parts = parts;
        partsPerTick = parts * subticks;
    }

    /** Of the chip's cores that the test picks. */
    static Threat of(Specification system, InterruptTerms terms, Chip chip, IntPredicate picks) {
        BitSet cores = new BitSet();
        List<List<Rational>> times = new ArrayList<>();
        for (Interrupt interrupt : system.interrupts()) {
            int core = chip.core(interrupt.core());
            InterruptTerms.Term term = terms.of(interrupt.core().cluster()).orElseThrow();
            if (picks.test(core)) {
                cores.set(core);
                times.add(List.of(term.time(system, interrupt), interrupt.gap(), term.latency(system, interrupt)));
            }
        }
        if (times.isEmpty()) {
            return NONE;
        }
        Rational subtick = system.tick().over(chip.subticks);
        long horizon = system.horizonTicks() * chip.subticks;
        long parts = subtick.over(times.stream().flatMap(List::stream).reduce(subtick, Rational::gcd))
                .min(Rational.of(Math.max(1, Math.min(MOST_PARTS, MOST_IN_HORIZON / horizon / times.size()))))
                .floor()
                .longValueExact();
        // A gap of any length beyond this lets one interrupt into a job, and a time of that length leaves it none.
        Rational longest = Rational.of(4 * horizon * parts);
        UnaryOperator<Rational> inParts = time -> time.over(subtick).times(parts);
        List<Source> sources = times.stream()
                .map(own -> {
                    Rational latency = inParts.apply(own.get(2));
                    Rational excess = latency.minus(longest).max(Rational.ZERO);
                    return new Source(
                            inParts.apply(own.get(0)).min(longest).ceil().longValueExact(),
                            Math.max(
                                    1,
                                    inParts.apply(own.get(1))
                                            .minus(excess)
                                            .min(longest.times(2))
                                            .floor()
                                            .longValueExact()),
                            latency.min(longest).ceil().longValueExact());
                })
                .toList();
        return new Threat(
                cores,
                sources,
                times.stream().map(own -> own.get(2)).reduce(Rational.ZERO, Rational::max),
                parts,
                chip.subticks);
    }

    /** Whether a task that allows for these interrupts allows for the other's too. */
    public boolean covers(Threat other) {
        return other == NONE || other == this || other.cores.stream().allMatch(cores::get);
    }

    /** The subticks that they can take from a job that is under way for so many ticks, a few horizons at most. */
    public long taken(long ticks) {
        long sum = 0;
        for (Source source : sources) {
            sum += ((ticks * partsPerTick + source.latency - 1) / source.gap + 1) * source.time;
        }
        return (sum + parts - 1) / parts;
    }
}
