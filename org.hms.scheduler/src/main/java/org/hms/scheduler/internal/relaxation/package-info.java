/** Workload partitioning: how much of each job runs where and how fast, with a proven bound. Not public API. */
@NullMarked
package org.hms.scheduler.internal.relaxation;

import org.jspecify.annotations.NullMarked;
