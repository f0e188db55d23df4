package org.hms.scheduler.internal.search;

import java.util.List;
import org.hms.scheduler.internal.relaxation.Incumbent;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.model.Slice;

/** Lets the solvers of lower packages offer to a search. */
record Offers(Search search) implements Incumbent {

    @Override
    public void offer(List<Slice> slices) {
        search.offer(slices);
    }

    @Override
    public void offer(Prices prices) {
        search.offer(prices);
    }

    @Override
    public double energy() {
        return search.energy();
    }

    @Override
    public double gap() {
        return search.gap();
    }

    @Override
    public int slices() {
        return search.slices().map(List::size).orElse(0);
    }
}
