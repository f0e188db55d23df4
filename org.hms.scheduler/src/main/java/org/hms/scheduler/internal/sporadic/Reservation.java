package org.hms.scheduler.internal.sporadic;

import java.util.List;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** A system without sporadic tasks whose tables, once translated, serve a system with them. */
public interface Reservation {
    Specification system();

    /** The original system's slices; the slots of sporadic tasks are not yet numbered. */
    List<Slice> translate(List<Slice> slices);
}
