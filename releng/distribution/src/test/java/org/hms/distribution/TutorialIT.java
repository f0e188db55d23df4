package org.hms.distribution;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the tutorial with the zip: saves each file that it shows, and runs its commands. */
class TutorialIT {
    /** A block, after the name of its file if it is one. */
    private static final Pattern BLOCK = Pattern.compile("(?:`([\\w.]+)`:\n\n)?```(\\w*)\n(.*?)```", Pattern.DOTALL);

    @Test
    void leadsToFirmwareThatKeepsItsDeadlines(@TempDir Path folder, @TempDir Path tools) throws Exception {
        Run.in(
                        tools,
                        Map.of(),
                        "unzip",
                        "-q",
                        Run.ROOT.resolve("releng/distribution/target/hms-" + Run.VERSION + ".zip"))
                .expect(0);
        Map<String, String> environment = Map.of(
                "PATH", tools.resolve("hms-" + Run.VERSION + "/bin") + ":" + System.getenv("PATH"), "HMS_CACHE", "off");
        StringBuilder printed = new StringBuilder();
        Matcher block = BLOCK.matcher(Files.readString(Run.ROOT.resolve("docs/tutorial.md")));
        while (block.find()) {
            if (!block.group(2).equals("console")) {
                Files.writeString(folder.resolve(block.group(1)), block.group(3));
                continue;
            }
            // Those two take long, and nothing later needs them.
            for (String line : block.group(3)
                    .replace("\\\n", "")
                    .lines()
                    .filter(each -> each.matches("\\$ (?!hms sweep|hms room).*"))
                    .toList()) {
                printed.append(Run.in(folder, environment, "sh", "-c", line.substring(2))
                        .expect(block.group(3).contains(": error: ") ? 1 : 0)
                        .out());
            }
        }
        for (String words : List.of("plays this table", "kept every deadline and rule", "from the earlier table")) {
            assertTrue(printed.toString().contains(words), printed::toString);
        }
    }
}
