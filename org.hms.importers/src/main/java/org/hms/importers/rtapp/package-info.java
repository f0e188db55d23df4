/** rt-app's workloads. */
@NullMarked
package org.hms.importers.rtapp;

import org.jspecify.annotations.NullMarked;
