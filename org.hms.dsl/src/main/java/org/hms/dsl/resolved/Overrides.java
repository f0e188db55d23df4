package org.hms.dsl.resolved;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.hms.dsl.syntax.HmsResource;

/**
 * What a command line changes in the models.
 *
 * @param constants by name, a file whose one constant has the value in place of the declared one
 * @param platforms gives a system's name the platform in place of its own, if there is one
 */
public record Overrides(Map<String, HmsResource> constants, Function<String, Optional<String>> platforms) {
    public static final Overrides NONE = new Overrides(Map.of(), system -> Optional.empty());
}
