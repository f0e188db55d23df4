/** Wizards for new and imported models. */
@NullMarked
package org.hms.dsl.ui.wizard;

import org.jspecify.annotations.NullMarked;
