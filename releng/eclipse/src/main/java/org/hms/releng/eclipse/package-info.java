/** Builds the p2 update site, and a real Eclipse workbench to try it in, from Maven's jars alone. */
@NullMarked
package org.hms.releng.eclipse;

import org.jspecify.annotations.NullMarked;
