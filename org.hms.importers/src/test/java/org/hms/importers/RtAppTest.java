package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertSilentOn;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RtAppTest {
    static final String PLAYER = """
            /* As people write it. */
            {
              "tasks": {
                "tick": { "cpus": [1], "delay": 500, "phases": {
                    "start": { "resume": "mix", "run": 10, "timer": { "ref": "t", "period": 2000 } },
                    "rest": { "loop": 4, "run": 10, "timer": { "ref": "t", "period": 2000 } }, } },
                "mix": { "suspend", "run": 300, "lock": "m", "run": 200, "unlock": "m", "priority": -19 }, // twice
                "worker": { "instance": 2, "run0": 100, "lock": "m", "run1": 50, "unlock": "m",
                            "timer": { "ref": "unique", "period": 5000 }, "cpus": [0, 1], },
                "reserved": { "policy": "SCHED_DEADLINE", "dl-runtime": 400, "dl-period": 20000, "dl-deadline": 9000, "run": 100 }
              },
              "global": { "duration": 2, "logdir": "http://a/*b*/" }
            }
            """;

    private static ImportResult thread(String events) throws ImportException {
        return run(
                "",
                file(
                        "a.json",
                        ("{'global': {'default_policy': 'SCHED_DEADLINE'}, 'tasks': {'t': {" + events + "}}}")
                                .replace('\'', '"')));
    }

    @Test
    void readsTheDialectWithItsRepeatedKeys() throws ImportException {
        ImportResult result = run("", file("app.json", PLAYER));
        assertEquals(
                List.of(
                        "task tick wcet 10 us period 2000 us offset 500 us only on cpu core 1",
                        "task worker_0 wcet 150 us period 5000 us uses m",
                        "task worker_1 wcet 150 us period 5000 us uses m",
                        "task reserved wcet 400 us period 20000 us deadline 9000 us",
                        "task mix wcet 500 us period 10000 us offset 500 us uses m after tick"),
                tasks(result));
        assertSilentOn(result, "not read");
        assertSilentOn(result, "reservation");
        assertEquals(
                "task worker_0 wcet 150 us at 4400 MHz period 5000 us only on a53 uses m",
                tasks(run("", file("app.json", PLAYER), DeviceTreeTest.board())).get(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void readsNamesInAnyEncodingAndWholeNumbersWithAPoint(String charset) throws ImportException {
        String json = "{'tasks': {'vidéo': {'loop': -1.0, 'run': 5.0, 'timer': {'period': 90}}}}".replace('\'', '"');
        assertEquals(
                List.of("task vidéo wcet 5 us period 90 us"),
                tasks(run("", new Source("a.json", json.getBytes(Charset.forName(charset))))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'run': 1, 'timer': {'period': 90}, 'run': 2                       | task t wcet 3 us period 90 us | fastest core
            'run': 1, 'sleep': 9                                              | task t wcet 1 us period 10 us | has no timer
            'run': 1, 'sleep': 9, 'timer': {'period': 90}                     | task t wcet 10 us period 90 us | counted as work
            'runtime': 4, 'mem': 100, 'timer': {'period': 90}                 | task t wcet 4 us period 90 us | 'mem' is left out
            'run': 1, 'timer': {'period': 90}, 'run': 5, 'timer': {'period': 40} | sporadic t wcet 5 us gap 40 us deadline 40 us | jobs that differ
            'dl-runtime': 2, 'dl-period': 50, 'run': 4, 'timer': {'period': 90} | task t wcet 4 us period 90 us deadline 50 us | reservation that differs
            'dl-runtime': 9, 'dl-period': 90, 'run': 4, 'timer': {'period': 90} | task t wcet 4 us period 90 us | reservation that differs
            'phases': {'a': {'run': 1, 'timer': {'period': 90}}, 'b': {'loop': -1, 'run': 2}} | task t wcet 3 us period 90 us | repeats for ever
            'phases': {'a': {'loop': 7, 'run': 2}, 'b': {'run': 1, 'timer': {'period': 90}}} | task t wcet 15 us period 90 us | fastest core
            """)
    void givesAThreadItsLongestJobAtItsShortestPeriod(String events, String task, String warning)
            throws ImportException {
        ImportResult result = thread(events);
        assertEquals(List.of(task), tasks(result));
        assertWarns(result, warning);
    }

    @Test
    void namesTheLineOfAFault() {
        assertEquals(
                9,
                assertRefused("Make it a whole number", "", file("a.json", PLAYER.replace("5000", "\"5 ms\"")))
                        .line());
        assertEquals(
                7,
                assertRefused("cannot be read", "", file("a.json", PLAYER.replace("300,", "300")))
                        .line());
        assertRefused("cut off", "", file("a.json", PLAYER.substring(0, 200)));
        assertRefused("never waits", "", file("a.json", "{\"tasks\": {\"t\": {\"run\": 5}}}"));
        assertRefused(
                "not among the platform's 4 CPUs",
                "",
                file("a.json", PLAYER.replace("[1]", "[7]")),
                DeviceTreeTest.board());
    }
}
