package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;

/** The relaxed bound for a table that came too late for it. A large system's would not be ready within a time limit's grace. */
final class LateBoundStrategy implements Strategy {
    private final Strategy bound = new RelaxedBoundStrategy();

    @Override
    public String name() {
        return bound.name();
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.wantsBound()
                && search.hasTable()
                && !search.hasBound()
                && (!search.budget().isSpent() || Limits.isSmall(search.system()));
    }

    @Override
    public void run(Search search) {
        bound.run(search);
    }
}
