package org.hms.dsl.ide;

import org.hms.dsl.diagnostics.Region;

/** A region in one of a project's files. */
public record Place(String file, Region region) {}
