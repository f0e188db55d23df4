/** The {@code hms} command. Its interface is the command line; docs/commands.md describes it. */
@NullMarked
package org.hms.cli;

import org.jspecify.annotations.NullMarked;
