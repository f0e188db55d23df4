package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hms.dsl.Workspace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScopingTest {
    private static final String SYSTEM = "system S on P { task a wcet 1 ms period 5 ms only on big }";
    private static final String OTHER = "platform P { cluster big { cores 7 level 1 GHz 1 W } }";

    @Test
    void findsThePlatformInAnotherFile() {
        Workspace workspace = workspace(SYSTEM, OTHER);
        assertEquals(List.of(), workspace.sanity());
        assertEquals(7, cores(workspace));
    }

    @Test
    void prefersThePlatformOfItsOwnFile() {
        Workspace workspace = workspace(OTHER, SYSTEM + Models.PLATFORM, OTHER);
        assertEquals(List.of(), workspace.sanity());
        assertEquals(1, cores(workspace));
    }

    @Test
    void refusesTwoCandidates() {
        Workspace workspace = workspace(SYSTEM, OTHER, Models.PLATFORM);
        assertEquals(List.of("0.hms ambiguous-platform"), codes(workspace));
        assertTrue(workspace.sanity().get(0).finding().message().contains("1.hms and 2.hms"));
        assertEquals(List.of(), workspace.systems());
    }

    @Test
    void saysWhenThePlatformElsewhereHasErrors() {
        Workspace workspace = workspace(SYSTEM, OTHER.replace("1 W", "1"));
        assertEquals(List.of("0.hms broken-platform", "1.hms missing-unit"), codes(workspace));
        assertEquals(List.of(), workspace.systems());
    }

    @Test
    void refusesSystemsWhoseOutputsWouldCollide() {
        Workspace workspace = workspace(SYSTEM, SYSTEM, OTHER);
        assertEquals(List.of("0.hms duplicate-name", "1.hms duplicate-name"), codes(workspace));
        assertEquals(List.of(), workspace.systems());
        assertEquals(List.of(), workspace(SYSTEM + SYSTEM + OTHER).systems());
        assertEquals(List.of(), workspace(SYSTEM + OTHER + OTHER).systems());
    }

    @Test
    void warnsOfSystemsThatDifferOnlyInCase() {
        Workspace workspace = workspace(SYSTEM, SYSTEM.replace("system S", "system s"), OTHER);
        assertEquals(List.of("0.hms similar-name", "1.hms similar-name"), codes(workspace));
        assertEquals(2, workspace.systems().size());
    }

    @Test
    void readsAFileOnceWhateverItIsCalled(@TempDir Path folder) throws IOException {
        Path platform = Files.writeString(folder.resolve("my board #1.txt"), OTHER);
        Workspace workspace = workspace(SYSTEM);
        workspace.read(platform, "first");
        workspace.read(folder.resolve(".").resolve(platform.getFileName()), "again");
        assertEquals(List.of(), workspace.sanity());
        assertEquals(7, cores(workspace));
    }

    private static Workspace workspace(String... texts) {
        Workspace workspace = new Workspace();
        for (int i = 0; i < texts.length; i++) {
            workspace.add(i + ".hms", texts[i]);
        }
        return workspace;
    }

    private static List<String> codes(Workspace workspace) {
        return workspace.sanity().stream()
                .map(d -> d.file() + " " + d.finding().code())
                .toList();
    }

    private static int cores(Workspace workspace) {
        return workspace.systems().get(0).system().platform().clusters().get(0).cores();
    }
}
