/** What every command prints with: the streams, problems, summaries and exit statuses. */
@NullMarked
package org.hms.cli.console;

import org.jspecify.annotations.NullMarked;
