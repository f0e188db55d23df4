package org.hms.scheduler.internal.reference.gwa;

import java.util.List;
import org.hms.scheduler.model.Level;

/**
 * Some cores of a cluster, and the levels that they may use.
 *
 * @param cluster its index in the platform
 */
record Machine(int cluster, int cores, List<Level> levels) {}
