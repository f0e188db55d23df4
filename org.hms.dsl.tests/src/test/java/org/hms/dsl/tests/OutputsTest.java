package org.hms.dsl.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.AtomicFiles;
import org.hms.dsl.generator.Csv;
import org.hms.dsl.generator.Output;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.firmware.Plans;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputsTest {
    private static final TaskSystem SYSTEM =
            Models.lower(Models.system("tick 0.5 ns task é wcet 1 ns period 5 ns task TRUE wcet 1 ns period 5 ns"));
    private static final Schedule SCHEDULE = new Schedule(
            "S",
            "lp-dvfs",
            SYSTEM.tick(),
            10,
            1.25e-9,
            1e-9,
            List.of(
                    new Slice("big", 0, 1, 3, "é", 0, Rational.of(1_000_000_000)),
                    new Slice("little", 1, 3, 7, "TRUE", 0, Rational.of(500_000_000))),
            List.of(),
            null);
    private static final VerifiedTable TABLE = new VerifiedTable(
            Specification.of(SYSTEM), new Outcome.Solved(SCHEDULE, Scheduler.verify(SYSTEM, SCHEDULE), 0, List.of()));

    @TempDir
    Path folder;

    @Test
    void writesJson() throws IOException {
        assertEquals("""
                {
                  "format": "hms-schedule/1",
                  "hms_version": "%s",
                  "model_digest": "%s",
                  "system": "S",
                  "method": "lp-dvfs",
                  "tick_ns": 0.5,
                  "horizon_ticks": 10,
                  "energy_j": 0.00000000125,
                  "lower_bound_j": 0.000000001,
                  "slices": [
                    {"cluster": "big", "core": 0, "start": 1, "end": 3, "task": "é", "job": 0, "frequency_hz": 1000000000},
                    {"cluster": "little", "core": 1, "start": 3, "end": 7, "task": "TRUE", "job": 0, "frequency_hz": 500000000}
                  ]
                }
                """.formatted(Stamp.release(), TABLE.stamp().digest()), text(Output.JSON));
    }

    @Test
    void writesCsvThatASpreadsheetReadsAsItIs() throws IOException {
        assertEquals("""
                \uFEFFcluster,core,start,end,task,job,frequency_hz,start_ns,end_ns
                big,0,1,3,é,0,1000000000,0.5,1.5
                little,1,3,7,'TRUE,0,500000000,1.5,3.5
                """, text(Output.CSV));
        assertEquals(
                List.of("'=1+1", "'MAR1", "'sept2", "march", "'@a"),
                Stream.of("=1+1", "MAR1", "sept2", "march", "@a").map(Csv::text).toList());
    }

    @Test
    void statesATypicalEnergyOnlyForASystemWithTypicalTimes() throws IOException {
        VerifiedTable typical = Plans.written(
                "platform P { cluster c { cores 1 level 1 GHz 1 W } } system S on P { tick 1 ms task a wcet 4 ms typical 1 ms period 8 ms }",
                "c 0 0 4 a 0 1000");
        byte[] json = Output.artifacts(Set.of(Output.JSON), typical).get(0).bytes();
        assertTrue(new String(json, StandardCharsets.UTF_8).contains("\"typical_energy_j\": 0.001,"));
        assertFalse(text(Output.JSON).contains("typical"));
    }

    @Test
    void writesTraceEventsInMicroseconds() throws IOException {
        List<JsonObject> events =
                JsonParser.parseString(text(Output.TRACE))
                        .getAsJsonObject()
                        .getAsJsonArray("traceEvents")
                        .asList()
                        .stream()
                        .map(JsonElement::getAsJsonObject)
                        .toList();
        JsonObject last = events.get(events.size() - 1);
        assertEquals(
                "X TRUE 0.0015 0.002",
                Stream.of("ph", "name", "ts", "dur")
                        .map(key -> last.get(key).getAsString())
                        .collect(Collectors.joining(" ")));
        assertEquals(
                List.of("{\"name\":\"little 1\"}"),
                events.stream()
                        .filter(event -> event.get("name").getAsString().equals("thread_name")
                                && event.get("tid").equals(last.get("tid")))
                        .map(event -> event.get("args").toString())
                        .toList());
    }

    @Test
    void writesAnMpsFileWhoseEntriesNameItsRows() throws IOException {
        Map<String, List<String[]>> sections = new LinkedHashMap<>();
        List<String[]> section = new ArrayList<>();
        for (String line :
                text(Output.MPS).lines().filter(line -> !line.startsWith("*")).toList()) {
            if (line.startsWith(" ")) {
                section.add(line.strip().split(" "));
            } else {
                section = sections.computeIfAbsent(line, name -> new ArrayList<>());
            }
        }
        assertEquals(List.of("NAME S", "ROWS", "COLUMNS", "RHS", "ENDATA"), List.copyOf(sections.keySet()));
        Set<String> rows = sections.get("ROWS").stream().map(row -> row[1]).collect(Collectors.toSet());
        assertEquals(sections.get("ROWS").size(), rows.size());
        assertFalse(sections.get("COLUMNS").isEmpty());
        Stream.of("COLUMNS", "RHS")
                .flatMap(name -> sections.get(name).stream())
                .forEach(entry -> assertTrue(rows.contains(entry[1]) && Double.isFinite(Double.parseDouble(entry[2]))));
    }

    @Test
    void aFailedWriteChangesNoFileOfItsGroup() throws IOException {
        AtomicFiles.write(
                folder,
                List.of(new Artifact("a", out -> out.write("old")), new Artifact("b", out -> out.write("old"))));
        Artifact failing = new Artifact("b", out -> {
            out.write("new".repeat(100_000));
            throw new IOException("No space left on device");
        });
        assertThrows(
                IOException.class,
                () -> AtomicFiles.write(folder, List.of(new Artifact("a", out -> out.write("new")), failing)));
        assertEquals("oldold", Files.readString(folder.resolve("a")) + Files.readString(folder.resolve("b")));
        assertEquals(Set.of("a", "b"), Set.of(folder.toFile().list()));
    }

    @Test
    void anInterruptEndsTheWritingOfAFileThatTakesLong() throws Exception {
        Thread caller = Thread.currentThread();
        Semaphore ended = new Semaphore(0);
        Artifact slow = new Artifact("a", out -> {
            caller.interrupt();
            ended.acquireUninterruptibly();
        });
        assertThrows(InterruptedIOException.class, () -> AtomicFiles.write(folder, List.of(slow)));
        assertTrue(Thread.interrupted());
        assertEquals(0, folder.toFile().list().length);
        ended.release();
    }

    /** A folder that takes the second file's name stops the renaming where a kill might. */
    @Test
    void aRunThatEndsHalfwayLeavesNoOldFileBesideANewOne() throws IOException {
        Files.writeString(folder.resolve("a"), "old");
        Files.writeString(folder.resolve("c"), "old");
        List<Artifact> artifacts = List.of(
                new Artifact("a", out -> out.write("new")),
                new Artifact("b", out -> Files.createDirectories(folder.resolve("b/inside"))),
                new Artifact("c", out -> out.write("new")));
        assertThrows(IOException.class, () -> AtomicFiles.write(folder, artifacts));
        assertEquals("new", Files.readString(folder.resolve("a")));
        assertEquals(Set.of("a", "b"), Set.of(folder.toFile().list()));
    }

    private static String text(Output output) throws IOException {
        return new String(Output.artifacts(Set.of(output), TABLE).get(0).bytes(), StandardCharsets.UTF_8);
    }
}
