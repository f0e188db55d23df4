package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the manual says of the scheduler is held to the code. */
class ManualTest {
    private static String page(String name) throws IOException {
        return Files.readString(Path.of(System.getProperty("hms.root"), "docs", name));
    }

    @Test
    void theExamplesOfTheJavaApiCompileAndRun(@TempDir Path folder) throws Exception {
        List<String> examples = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(page("java-api.md"))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertTrue(examples.size() >= 3);
        Path source = Files.writeString(folder.resolve("Examples.java"), """
                import java.util.*;
                import org.hms.scheduler.*;
                import org.hms.scheduler.model.*;
                import org.hms.scheduler.online.*;

                public class Examples {
                    public static boolean run() {
                        %s
                        return outcome instanceof Outcome.Solved && result.table().isPresent() && accepted;
                    }
                }
                """.formatted(String.join("\n", examples)));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertEquals(
                0, ToolProvider.getSystemJavaCompiler().run(null, null, errors, source.toString()), errors::toString);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertEquals(true, loader.loadClass("Examples").getMethod("run").invoke(null));
        }
    }

    @Test
    void theTableOfStrategiesListsWhatEachDeclares() throws IOException {
        Specification system = Specification.of(
                Systems.system(Systems.platform(Systems.cpu(1)), "1 10").withTick(Systems.us(1)));
        Map<String, Set<Feature>> declared = new LinkedHashMap<>();
        for (Method method : List.of(Method.LP_DVFS, Method.GWA_SVFS)) {
            for (Aim aim : Aim.values()) {
                new Strategies(method)
                        .strategies(system, aim, true)
                        .forEach(strategy -> declared.put(
                                strategy.name().replaceAll(", (quick|repaired)$", ""), strategy.honours()));
            }
        }
        List<String> rows = page("algorithm.md")
                .lines()
                .filter(line -> line.startsWith("| "))
                .toList();
        declared.forEach((name, features) -> {
            Set<Feature> missing = EnumSet.allOf(Feature.class);
            missing.removeAll(features);
            missing.remove(Feature.MARGIN);
            String cell = missing.isEmpty()
                    ? "all"
                    : missing.size() < features.size() ? "all but " + words(missing) : words(EnumSet.copyOf(features));
            assertTrue(
                    rows.stream().anyMatch(row -> row.contains("`" + name + "`") && row.contains("| " + cell + " |")),
                    "No row gives `" + name + "` as honouring: " + cell);
        });
    }

    private static String words(Set<Feature> features) {
        return features.stream()
                .map(feature -> feature.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .collect(Collectors.joining(", "));
    }
}
