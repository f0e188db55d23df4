/** The paper's four global workload allocations (GWA), which give each task constant shares. Not public API. */
@NullMarked
package org.hms.scheduler.internal.reference.gwa;

import org.jspecify.annotations.NullMarked;
