/** SimSo's configurations. */
@NullMarked
package org.hms.importers.simso;

import org.jspecify.annotations.NullMarked;
