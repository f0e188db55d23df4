package org.hms.dsl.ui.build;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.eclipse.core.resources.IProject;
import org.hms.dsl.generator.Output;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ui.Plugin;
import org.osgi.framework.FrameworkUtil;

/** What earlier builds of a project read and wrote. */
final class BuildState {
    private static final String FILE = "file:";
    private static final String SYSTEM = "system:";

    private final Path store;
    private final Properties entries = new Properties();

    BuildState(IProject project) throws IOException {
        store = project.getWorkingLocation(Plugin.ID)
                .append("build.properties")
                .toFile()
                .toPath();
        if (Files.exists(store)) {
            try (InputStream in = Files.newInputStream(store)) {
                entries.load(in);
            }
        }
    }

    /** A digest of all that decides a file's outputs. */
    static String fingerprint(Document document, Set<Output> outputs) {
        String all = FrameworkUtil.getBundle(BuildState.class).getVersion() + " " + outputs
                + new TreeMap<>(document.dependencies());
        return UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8)).toString();
    }

    boolean isBuilt(String file, String fingerprint) {
        return fingerprint.equals(entries.getProperty(FILE + file));
    }

    void setBuilt(String file, String fingerprint) {
        entries.setProperty(FILE + file, fingerprint);
    }

    /** Forgets that any file but these was built. */
    void retainFiles(List<String> files) {
        entries.stringPropertyNames().stream()
                .filter(key -> key.startsWith(FILE) && !files.contains(key.substring(FILE.length())))
                .forEach(entries::remove);
    }

    List<String> systems() {
        return entries.stringPropertyNames().stream()
                .filter(key -> key.startsWith(SYSTEM))
                .map(key -> key.substring(SYSTEM.length()))
                .toList();
    }

    List<String> outputs(String system) {
        String names = entries.getProperty(SYSTEM + system);
        return names == null ? List.of() : List.of(names.split("/", -1));
    }

    void setOutputs(String system, List<String> names) {
        if (names.isEmpty()) {
            entries.remove(SYSTEM + system);
        } else {
            entries.setProperty(SYSTEM + system, String.join("/", names));
        }
    }

    void save() throws IOException {
        try (OutputStream out = Files.newOutputStream(store)) {
            entries.store(out, null);
        }
    }
}
