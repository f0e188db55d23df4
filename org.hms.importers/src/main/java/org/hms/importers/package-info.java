/** Turns device trees, power tables, task tables, SimSo and Amalthea files into .hms text. */
@NullMarked
package org.hms.importers;

import org.jspecify.annotations.NullMarked;
