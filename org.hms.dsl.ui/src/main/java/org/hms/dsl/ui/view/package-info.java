/** The Schedule view and the perspective. */
@NullMarked
package org.hms.dsl.ui.view;

import org.jspecify.annotations.NullMarked;
