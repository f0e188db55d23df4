/** The commands that answer a design review: how much room there is, and what a choice costs. */
@NullMarked
package org.hms.cli.review;

import org.jspecify.annotations.NullMarked;
