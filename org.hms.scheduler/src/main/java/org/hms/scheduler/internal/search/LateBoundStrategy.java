package org.hms.scheduler.internal.search;

/** The relaxed bound for a table that came too late for it. */
final class LateBoundStrategy implements Strategy {
    private final Strategy bound = new RelaxedBoundStrategy();

    @Override
    public String name() {
        return bound.name();
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.wantsBound() && search.hasTable() && !search.hasBound();
    }

    @Override
    public void run(Search search) {
        bound.run(search);
    }
}
