/**
 * The editor services, free of any one editor. Each works on a {@link org.hms.dsl.ide.Document}: a snapshot with a
 * model of its own, so that no service waits for another.
 */
@NullMarked
package org.hms.dsl.ide;

import org.jspecify.annotations.NullMarked;
