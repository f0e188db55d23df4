/** What several commands take: model files, systems, the output folder, and the values of options. */
@NullMarked
package org.hms.cli.arguments;

import org.jspecify.annotations.NullMarked;
