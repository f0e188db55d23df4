package org.hms.scheduler.internal.relaxation;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.model.Slice;

/** The best table and bound so far, as a solver sees them. All that it offers is checked. */
public interface Incumbent {
    /** Takes slices that the solver holds to be valid. */
    void offer(List<Slice> slices);

    void offer(Prices prices);

    /** In joules; infinite without a table. */
    double energy();

    /** The energy's relative excess over the bound; infinite while either is missing. */
    double gap();

    Optional<List<Slice>> slices();

    default boolean hasTable() {
        return energy() < Double.POSITIVE_INFINITY;
    }
}
