package org.hms.releng.eclipse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Lays Maven's jars out as an Eclipse that p2 does not manage, but that runs p2's tools. */
final class BarePlatform {
    private static final String BATIK = "org.apache.batik.css";
    private static final String BATIK_VERSION = "1.19.0";
    private static final List<String> NOT_LISTED = List.of("org.eclipse.osgi", "org.eclipse.osgi.compatibility.state");
    private static final Map<String, String> STARTED = Map.of(
            "org.eclipse.equinox.common", "@2:start",
            "org.apache.felix.scr", "@2:start",
            "org.eclipse.equinox.event", "@2:start",
            "org.eclipse.core.runtime", "@4:start");

    private BarePlatform() {}

    static Equinox assemble(Path jars, Path home) throws IOException {
        Path plugins = Files.createDirectories(Archives.fresh(home).resolve("plugins"));
        Map<String, byte[]> batik = new TreeMap<>();
        List<String> bundles = new ArrayList<>(List.of(BATIK));
        for (Path jar : Archives.list(jars)) {
            String name = Archives.header(jar, "Bundle-SymbolicName");
            if (name.isEmpty()) {
                batik.putAll(Archives.entries(jar));
                continue;
            }
            Files.copy(jar, plugins.resolve(name + "_" + Archives.header(jar, "Bundle-Version") + ".jar"));
            if (!NOT_LISTED.contains(name)) {
                bundles.add(name + STARTED.getOrDefault(name, ""));
            }
        }
        wrapBatik(batik, plugins.resolve(BATIK + "_" + BATIK_VERSION + ".jar"));
        Files.write(
                Files.createDirectories(home.resolve("configuration")).resolve("config.ini"),
                List.of(
                        "osgi.bundles=" + String.join(",", bundles),
                        "osgi.bundles.defaultStartLevel=4",
                        "osgi.framework.extensions=org.eclipse.osgi.compatibility.state"));
        return new Equinox(home);
    }

    /** The workbench's CSS engine needs Batik, whose jars are the only ones that are not bundles. */
    private static void wrapBatik(Map<String, byte[]> entries, Path jar) throws IOException {
        String exports = entries.keySet().stream()
                .filter(name -> name.endsWith(".class") && name.matches("org/(apache/batik/css|w3c/css/sac)/.*"))
                .map(name -> name.substring(0, name.lastIndexOf('/')).replace('/', '.'))
                .distinct()
                .map(name -> name + ";version=" + (name.startsWith("org.w3c") ? "1.3.0" : BATIK_VERSION))
                .collect(Collectors.joining(","));
        String imports = "org.w3c.dom,org.w3c.dom.css,org.w3c.dom.events,org.w3c.dom.stylesheets,org.w3c.dom.views";
        Archives.bundle(
                jar,
                Map.of(
                        "Bundle-SymbolicName",
                        BATIK,
                        "Bundle-Version",
                        BATIK_VERSION,
                        "Export-Package",
                        exports,
                        "Import-Package",
                        imports),
                entries);
    }
}
