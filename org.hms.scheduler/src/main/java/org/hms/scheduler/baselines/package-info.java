/** The paper's four global workload allocations (GWA), which give each task constant shares. Not public API. */
@NullMarked
package org.hms.scheduler.baselines;

import org.jspecify.annotations.NullMarked;
