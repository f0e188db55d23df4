/** The project builder, which reports problems and generates into src-gen. */
@NullMarked
package org.hms.dsl.ui.build;

import org.jspecify.annotations.NullMarked;
