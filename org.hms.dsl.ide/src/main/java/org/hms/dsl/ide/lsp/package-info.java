/** The editor services over the Language Server Protocol. */
@NullMarked
package org.hms.dsl.ide.lsp;

import org.jspecify.annotations.NullMarked;
