package org.hms.scheduler.internal.search;

import java.util.List;
import org.hms.scheduler.model.Specification;

/** The strategies to try, in order. */
public interface Portfolio {
    /** @param timed whether a time limit may stop the search, so that it needs some table early */
    List<Strategy> strategies(Specification system, Aim aim, boolean timed);
}
