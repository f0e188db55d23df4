package org.hms.scheduler.internal.search;

import java.util.List;
import java.util.stream.Stream;

/** Every strategy, in the order in which a search tries them. */
final class Strategies {
    private Strategies() {}

    static List<Strategy> of(Search search) {
        List<Strategy> first =
                List.of(new FrameStrategy(false), new FirstTableStrategy(false), new ReferenceStrategy());
        // Where the order matters, the sequence search is the main one. Elsewhere it is the last resort.
        List<Strategy> main = search.isOrdered()
                ? List.of(
                        new RefutationStrategy(),
                        new FirstTableStrategy(true),
                        new RelaxedBoundStrategy(),
                        new FrameStrategy(true),
                        new ReservationStrategy())
                : List.of(
                        new RelaxedBoundStrategy(),
                        new ReservationStrategy(),
                        new RollingStrategy(false),
                        new FluidStrategy(),
                        new RollingStrategy(true),
                        new OverheadStrategy(),
                        new LongerTickStrategy(),
                        new WithinPeriodsStrategy(),
                        new RefutationStrategy(),
                        new FirstTableStrategy(true));
        List<Strategy> last = List.of(
                new LevelStrategy(),
                new RepairedFluidStrategy(),
                new AnnealingStrategy(),
                new ExhaustiveStrategy(),
                new FinerBoundStrategy(),
                new LateBoundStrategy(),
                new OverheadBoundStrategy());
        return Stream.of(first, main, last).flatMap(List::stream).toList();
    }
}
