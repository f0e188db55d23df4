package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimsoTest {
    static final String SIMULATION = """
            <?xml version="1.0" ?>
            <simulation cycles_per_ms="200000">
              <sched class="simso.schedulers.EDF"/>
              <processors>
                <processor speed="1.0" cs_overhead="100" cl_overhead="300"/>
                <processor speed="1"/>
                <processor speed="0.5"/>
              </processors>
              <tasks>
                <task name="Fast loop" task_type="Periodic" WCET="0.50" period="4.0" deadline="3" activationDate="1" followed_by="2"/>
                <task name="Alarm" task_type="Sporadic" WCET="2" period="10" deadline="30" list_activation_dates="5.0, 50"/>
                <task name="Nothing" task_type="Periodic" WCET="0" period="10" deadline="10"/>
              </tasks>
            </simulation>
            """;

    @Test
    void readsProcessorsTasksAndOverheads() throws ImportException {
        ImportResult result = run("", file("demo.xml", SIMULATION));
        assertEquals(
                List.of("cores 2", "level 200 MHz 1000 mW", "cores 1", "level 100 MHz 1000 mW", "dispatch 2 us"),
                lines(result, "cores", "level", "dispatch"));
        assertEquals(
                List.of(
                        "task Fast_loop wcet 0.5 ms at 200 MHz period 4 ms deadline 3 ms offset 1 ms",
                        "job Alarm wcet 2 ms at 200 MHz arrival 5 ms deadline 30 ms",
                        "job Alarm_2 wcet 2 ms at 200 MHz arrival 50 ms deadline 30 ms"),
                tasks(result));
        assertWarns(result, "placeholder");
        assertWarns(result, "precedence");
        assertWarns(result, "'Nothing' is left out");
    }

    @Test
    void scalesTimesToTheFastestProcessor() throws ImportException {
        ImportResult result = run("", file("demo.xml", SIMULATION.replace("speed=\"1.0\"", "speed=\"2\"")));
        assertEquals(
                "task Fast_loop wcet 0.25 ms at 400 MHz period 4 ms deadline 3 ms offset 1 ms",
                tasks(result).get(0));
    }

    @Test
    void refersToANamedPlatform() throws ImportException {
        assertEquals(
                List.of("system Demo on Ecu {"),
                lines(run("--platform Ecu", file("demo.xml", SIMULATION)), "platform", "system"));
    }

    @Test
    void readsAFileThatAnEditorHasConverted() throws ImportException {
        byte[] bytes = SIMULATION
                .replace("?>", "encoding=\"UTF-8\"?>")
                .replace("\n", "\r\n")
                .getBytes(StandardCharsets.UTF_16);
        assertEquals(run("", file("demo.xml", SIMULATION)), run("", new Source("demo.xml", bytes)));
    }

    @Test
    void namesTheLineOfAFault() {
        assertEquals(
                10,
                assertRefused("WCET is '0,50'", "", file("demo.xml", SIMULATION.replace("0.50", "0,50")))
                        .line());
        assertEquals(
                13,
                assertRefused("cannot be read", "", file("demo.xml", SIMULATION.replace("</tasks>", "</task>")))
                        .line());
        assertRefused("root element is 'html'", "", file("page.xml", "<html/>"));
        assertRefused("100 deep", "", file("deep.xml", "<simulation>".repeat(5000)));
    }

    @Test
    void loadsNothingExternal(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "text of another file");
        String xml = "<!DOCTYPE simulation [<!ENTITY x SYSTEM \"" + other.toUri() + "\">]><simulation>&x;</simulation>";
        assertFalse(
                assertRefused("DOCTYPE", "", file("demo.xml", xml)).getMessage().contains("text of another"));
    }
}
