package org.hms.releng.eclipse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Installs the feature from the zipped site into a real Eclipse, and has {@link Scenario} use it under Xvfb. */
class WorkbenchIT {
    private static final Path MODULE = Path.of("").toAbsolutePath();
    private static final Path TARGET = MODULE.resolve("target");

    @Test
    void siteHasTheFeatureInItsCategory() throws Exception {
        Map<String, byte[]> zip = Archives.entries(TARGET.resolve(UpdateSite.ZIP));
        assertTrue(zip.keySet().stream().anyMatch(name -> name.startsWith("features/org.hms.feature_")), zip::toString);
        assertTrue(zip.keySet().stream().anyMatch(name -> name.startsWith("plugins/org.hms.dsl.ui_")), zip::toString);
        byte[] content = Archives.entries(TARGET.resolve("site/content.jar")).get("content.xml");
        String metadata = new String(content, StandardCharsets.UTF_8);
        assertTrue(
                metadata.matches(
                        "(?s).*type\\.category' value='true'.*?name='org\\.hms\\.feature\\.feature\\.group'.*"),
                metadata);
    }

    @Test
    void pathsReachP2Unescaped() {
        assertEquals("file:/my files/site.zip", Equinox.uri(Path.of("/my files/site.zip")));
    }

    @Test
    void installedFeatureWorksFromTypingToSchedule() throws Exception {
        Workbench workbench = new Workbench(MODULE, "test-workbench");
        workbench.install();
        workbench.addStartup(Scenario.class.getName(), TARGET.resolve("test-classes"));
        Path workspace = Archives.fresh(TARGET.resolve("test-workspace"));
        Path output = TARGET.resolve("workbench-test.log");

        ProcessBuilder launch = workbench.launch(workspace, List.of("-XX:TieredStopAtLevel=1", "-Duser.language=en"));
        launch.command().addAll(0, List.of("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24"));
        launch.environment().remove("WAYLAND_DISPLAY");
        launch.environment()
                .putAll(Map.of("NO_AT_BRIDGE", "1", "GDK_BACKEND", "x11", "WEBKIT_DISABLE_COMPOSITING_MODE", "1"));
        Process eclipse =
                launch.redirectErrorStream(true).redirectOutput(output.toFile()).start();
        boolean ended = eclipse.waitFor(10, TimeUnit.MINUTES);
        eclipse.descendants().forEach(ProcessHandle::destroyForcibly);
        eclipse.destroyForcibly();

        String console = Files.readString(output);
        assertTrue(ended, console);
        assertEquals(0, eclipse.exitValue(), console);
        assertTrue(console.contains(Scenario.DONE), console);
        Path log = workspace.resolve(".metadata/.log");
        assertEquals("", Files.exists(log) ? Files.readString(log) : "", "Eclipse's error log");
    }
}
