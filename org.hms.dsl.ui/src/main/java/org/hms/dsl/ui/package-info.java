/** The Eclipse plug-in: thin adapters over the editor services. It exports nothing. */
@NullMarked
package org.hms.dsl.ui;

import org.jspecify.annotations.NullMarked;
