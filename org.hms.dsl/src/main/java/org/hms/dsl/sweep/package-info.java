/** Solves a model at several values of its constants, for the command and for Eclipse. */
@NullMarked
package org.hms.dsl.sweep;

import org.jspecify.annotations.NullMarked;
