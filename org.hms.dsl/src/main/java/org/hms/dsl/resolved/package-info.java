/** The step from the syntax to what it means: exact values and linked names, each with its place in the text. */
@NullMarked
package org.hms.dsl.resolved;

import org.jspecify.annotations.NullMarked;
