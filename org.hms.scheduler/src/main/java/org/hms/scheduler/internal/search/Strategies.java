package org.hms.scheduler.internal.search;

import java.util.List;

/** Every strategy, in the order in which a search tries them. */
final class Strategies {
    private Strategies() {}

    static List<Strategy> all() {
        return List.of(
                new FirstTableStrategy(false),
                new ReferenceStrategy(),
                new RelaxedBoundStrategy(),
                new ReservationStrategy(),
                new FluidStrategy(),
                new OverheadStrategy(),
                new LongerTickStrategy(),
                new WithinPeriodsStrategy(),
                new FirstTableStrategy(true),
                new LevelStrategy(),
                new AnnealingStrategy(),
                new PartitionStrategy(),
                new FinerBoundStrategy());
    }
}
