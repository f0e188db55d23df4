/** The HMS language. {@link org.hms.dsl.Workspace} is the way in for programs that read models. */
@NullMarked
package org.hms.dsl;

import org.jspecify.annotations.NullMarked;
