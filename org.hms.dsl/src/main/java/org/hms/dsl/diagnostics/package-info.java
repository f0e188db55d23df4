/** What the language reports, and the quick fixes that go with it. */
@NullMarked
package org.hms.dsl.diagnostics;

import org.jspecify.annotations.NullMarked;
