/** What a running Linux board says of its CPUs. */
@NullMarked
package org.hms.importers.sysfs;

import org.jspecify.annotations.NullMarked;
