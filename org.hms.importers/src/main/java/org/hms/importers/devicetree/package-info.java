/** Compiled device trees of Linux and Zephyr. */
@NullMarked
package org.hms.importers.devicetree;

import org.jspecify.annotations.NullMarked;
