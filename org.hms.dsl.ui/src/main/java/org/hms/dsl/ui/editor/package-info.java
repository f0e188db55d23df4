/** The editor for .hms files. */
@NullMarked
package org.hms.dsl.ui.editor;

import org.jspecify.annotations.NullMarked;
