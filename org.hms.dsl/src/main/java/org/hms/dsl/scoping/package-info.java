/** What names refer to, within a file and across files. */
@NullMarked
package org.hms.dsl.scoping;

import org.jspecify.annotations.NullMarked;
