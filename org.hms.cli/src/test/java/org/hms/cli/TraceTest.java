package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.hms.cli.verify.TableReader;
import org.hms.dsl.Workspace;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Modes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code hms verify --trace}, on traces whose every figure can be worked out by hand. */
class TraceTest {
    private static final String MODEL = """
            platform P { cluster c { cores 2 switch 100 us level 500 MHz 1 W level 1 GHz 2 W } }
            system S on P {
                tick 1 us dispatch 100 us
                resource bus
                task a wcet 900 us period 10 ms uses bus start jitter 0 us
                task b wcet 950 us period 10 ms deadline 4 ms after a uses bus nonpreemptive
                chain flow a -> b age 3 ms
            }
            """;
    private static final String TABLE = """
            {"format": "hms-schedule/1", "system": "S", "tick_ns": 1000, "horizon_ticks": 10000,
             "energy_j": 0.004, "lower_bound_j": 0, "slices": [
              {"cluster": "c", "core": 0, "start": 0, "end": 1000, "task": "a", "job": 0, "frequency_hz": 1000000000},
              {"cluster": "c", "core": 1, "start": 1000, "end": 3000, "task": "b", "job": 0, "frequency_hz": 500000000}]}
            """;
    private static final String RUN = "frequency 0 0 1000000000; frequency 0 1 500000000;"
            + " run 10 0 0 0; done 460 0 0 0; run 1020 1 1 0; done 1970 1 1 0;"
            + " run 10030 0 0 1; done 10930 0 0 1; run 11040 1 1 1; done 12540 1 1 1; end 20000";

    @TempDir
    Path folder;

    private Path model;
    private Path table;
    private long fingerprint;

    @BeforeEach
    void save() throws IOException {
        model = Files.writeString(folder.resolve("s.hms"), MODEL);
        table = Files.writeString(folder.resolve("S.schedule.json"), TABLE);
        var specification = new Workspace().add("s.hms", MODEL).systems().get(0).specification();
        fingerprint = Plan.of(specification, TableReader.read(table).table()).fingerprint();
    }

    @Test
    void givesLatenessBudgetsAndChainLatenciesAsTheyWere() throws IOException {
        Call call = verify(trace(RUN), "-o", folder)
                .exits(0)
                .prints("kept every deadline", "20 ms, 2.0 passes, 4 jobs done", "40 us at worst")
                .prints("flow: reaction 12.53 ms, age 2.51 ms");
        assertEquals("", call.err());
        String rows = call.out().replaceAll(" +", " ");
        assertTrue(rows.contains("a 2 0 0 30 us 930 us 100.0%\n b 2 0 0 40 us 2.54 ms 78.9%"), rows);
        assertTrue(Files.readString(folder.resolve("S.run.html")).contains("[1,11040.000,12540.000,1,1,0]"));
    }

    @Test
    void aJobThatIsDiscardedBeforeItStartsIsLateAndIsDrawn() throws IOException {
        verify(trace(RUN.replace("run 11040 1 1 1; done 12540 1 1 1", "overrun 13500 1 1")), "-o", folder)
                .exits(1)
                .prints("2.5 ms at worst")
                .reports("having used 0% of its wcet. It lost its time to lateness");
        assertTrue(Files.readString(folder.resolve("S.run.html")).contains("\"waits\":[[1,11000.000,13500.000]]"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            done 12540 1 1 1 | overrun 13000 1 1; stop 13005 1 1 1 | 1 | 15:1: error: Job 1 of b was discarded at 13 ms, having used 103% of its wcet. Raise its wcet. [overrun]
            done 12540 | done 14001 | 1 | Job 1 of b was due at 14 ms, but returned at 14.001 ms
            done 12540 | done 13100 | 1 | 'flow age 3 ms': it was 3.07 ms
            run 11040 1 1 1; done 12540 1 1 1; | "" | 1 | Job 1 of b was due at 14 ms, but never returned
            done 10930 0 0 1; run 11040 1 1 1 | run 11040 1 1 1; done 11050 0 0 1 | 1 | 'b after a': job 1 of b started at 11.04 ms, but job 1 of a had not returned
            done 10930 0 0 1; run 11040 1 1 1 | run 11040 1 1 1; done 11050 0 0 1 | 1 | 'uses bus': job 1 of b started before job 1 of a had ended
            done 12540 | stop 12000 1 1 1; run 12001 1 1 1; done 12540 | 1 | job 1 of b was suspended and resumed
            run 10030 | run 10300 | 1 | its jobs' starts varied by 290 us
            run 11040 | run 10990 | 1 | Job 1 of b ran on core c 1 at 10.99 ms, before any slice of it there
            run 1020 1 1 0; done 1970 1 | run 1020 0 1 0; done 1970 0 | 1 | [off-plan]
            run 11040 | run 11300 | 0 | warning: Job 1 of b ran 300 us after its slice began, but the overheads allow 200 us
            run 1020 | frequency 1000 1 1000000000; run 1020 | 0 | warning: Job 1 of b used 158% of its wcet
            done 460 0 0 0; run 1020 1 | run 1020 0 | 1 | No port may do this: job 0 of b runs while job 0 of a is still on core c 0
            run 10030 0 0 1 | run 10030 0 0 7 | 1 | job 7 of a has not been released
            run 10030 0 0 1 | run 10030 9 0 1 | 1 | no such core or task
            run 10030 0 0 1 | run 10030 0 | 1 | 'run 10030 0' has too few or too many numbers
            run 10030 | run 30 | 1 | its time goes backwards
            end 20000 | end 999999999999999999 | 1 | more than the limit
            """)
    void namesEachDeviation(String from, String to, int status, String message) throws IOException {
        verify(trace(RUN.replace(from, to))).exits(status).reports(message);
    }

    @Test
    void passesNoRunThatItDidNotSeeWhole() throws IOException {
        String cut = RUN.replaceAll("done 10930.*", "full 10930");
        verify(trace(cut))
                .exits(1)
                .prints("recorded only in part")
                .reports("Raise HMS_TRACE_EVENTS", "[incomplete-trace]");
        verify(trace(2, cut + "; totals 500 2 0")).exits(1).reports("the port counted 500 overruns, 2 skipped jobs");
    }

    @Test
    void passesNoRunInWhichThePortFoundAFault() throws IOException {
        verify(trace(2, RUN + "; totals 0 0 0")).exits(0).prints("kept every deadline");
        verify(trace(2, RUN + "; totals 0 0 1")).exits(1).reports("1 other fault");
        verify(trace(2, RUN)).exits(1).reports("'totals' and three numbers");
    }

    @Test
    void followsALateJobIntoTheSlicesOfTheNext() throws IOException {
        String late = RUN.replace("done 1970 1 1 0", "overrun 3000 1 0; stop 3005 1 1 0")
                .replace("run 11040 1 1 1; done 12540 1 1 1", "skip 11000 1 1; run 11040 1 1 0; done 11500 1 1 0");
        verify(trace(2, late + "; totals 1 1 0"))
                .exits(1)
                .prints("1 overrun, 2 missed deadlines")
                .reports("Job 0 of b ran out of slices at 3 ms, and returned at 11.5 ms", "Job 1 of b was skipped");
    }

    /** The first release made the table, and its Cortex-M port wrote the console. */
    @Test
    void opensATraceOfTheFirstRelease() {
        Path stored = Path.of("src/test/resources/released-run");
        Call.of(
                        "verify",
                        stored.resolve("late.hms"),
                        stored.resolve("Late.schedule.json"),
                        "--trace",
                        stored.resolve("console.txt"))
                .exits(1)
                .prints("4 jobs done", "1 overrun, 1 missed deadline")
                .reports("Job 2 of t was discarded");
    }

    @Test
    void findsTheTraceInAConsolesLog() throws IOException {
        String log = "U-Boot 2024.01\n\u001b[0m=> go\n" + trace(RUN) + "overruns: 0\n";
        String plain = verify(trace(RUN)).out();
        assertEquals(plain, verify(log.replace("\n", " \r\n")).exits(0).out());
        Files.writeString(folder.resolve("run"), "\uFEFF" + trace(RUN), StandardCharsets.UTF_16LE);
        assertEquals(
                plain,
                Call.of("verify", model, table, "--trace", folder.resolve("run"))
                        .out());
        verify(log + log).exits(1).reports("A second trace starts here");
    }

    @Test
    void refusesATraceThatIsCutDamagedOrOfAnotherTable() throws IOException {
        String whole = trace(RUN);
        verify("").exits(1).reports("this is no trace of a run");
        verify(whole.substring(0, whole.indexOf("run 1020"))).exits(1).reports("The trace is cut");
        verify(whole.replace("done 460 0 0 0\n", "")).exits(1).reports("its checksum is wrong");
        verify(whole.replace("trace/1", "trace/3")).exits(1).reports("this release reads hms-trace/1");
        Random random = new Random(1);
        for (int i = 0; i < 40; i++) {
            int at = random.nextInt(whole.length() - 1);
            String flipped = whole.substring(0, at) + (char) (whole.charAt(at) ^ 1) + whole.substring(at + 1);
            verify(i % 2 == 0 ? flipped : whole.substring(0, at)).exits(1).reports("[invalid-trace]");
        }
        fingerprint++;
        verify(trace(RUN)).exits(1).reports("a run of another table");
        Call.of("verify", model, table, "-o", folder).exits(2).reports("--trace");
    }

    /** In the first format, in which every job that overran was discarded. */
    private String trace(String events) {
        return trace(1, events);
    }

    private String trace(int format, String events) {
        String text = "hms-trace/" + format + "\ntable " + fingerprint + "\nclock 1000000\nfrequencies set\n"
                + events.replaceAll(" *; *", "\n") + "\n";
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(StandardCharsets.UTF_8));
        return text + "crc " + crc.getValue() + "\n";
    }

    private Call verify(String trace, Object... more) throws IOException {
        Object[] call = {"verify", model, table, "--trace", Files.writeString(folder.resolve("run"), trace)};
        Object[] all = Arrays.copyOf(call, call.length + more.length);
        System.arraycopy(more, 0, all, call.length, more.length);
        return Call.of(all);
    }

    /** Mode A runs a at 0 ms, and mode B at 0 ms and 5 ms. A change can come at each 10 ms. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mode 10000 1               | mode 10000 1                  | 0 | 1 of mode, at most 8 ms after
            request 2000 1             | frequency 2000 0 1000000000   | 1 | changes unasked
            mode 10000 1               | mode 9000 1                   | 1 | before its change point
            run 10000 0 0 2; done 10900 0 0 2; | ''                    | 1 | Job 2 of a was due at 15 ms, but never returned
            run 15000 0 0 3            | run 15000 0 0 2               | 1 | runs after it is done
            end 19999                  | request 16000 0; end 20001    | 1 | never came
            """)
    void checksEachChangeOfModeAndEachStay(String from, String to, int status, String words) throws IOException {
        saveModes("", "period 5 ms");
        String run = "frequency 0 0 1000000000; run 0 0 0 0; done 900 0 0 0; request 2000 1; mode 10000 1;"
                + " run 10000 0 0 2; done 10900 0 0 2; run 15000 0 0 3; done 15900 0 0 3; end 19999; totals 0 0 0";
        Call call = verify(trace(2, run.replace(from, to)), "-o", folder).exits(status);
        assertTrue((call.out() + call.err()).contains(words), call::toString);
    }

    /** Each stay has one job, so neither has any jitter of its own. */
    @ParameterizedTest
    @CsvSource({
        "start jitter 100 us, start jitter 200 us, 1",
        "start jitter 100 us, start jitter 300 us, 0",
        "start jitter 300 us, start jitter 100 us, 0",
        "'', start jitter 100 us, 0",
        "start jitter 100 us, deadline 9 ms, 0"
    })
    void aTaskThatGoesOnKeepsTheLargerStartJitterOverAChange(String first, String second, int status)
            throws IOException {
        saveModes(first, second);
        Call call = verify(trace(
                        2,
                        "frequency 0 0 1000000000; run 0 0 0 0; done 900 0 0 0; request 2000 1; mode 10000 1;"
                                + " run 10300 0 0 1; done 10900 0 0 1; end 19999; totals 0 0 0"))
                .exits(status);
        assertEquals(
                status == 1,
                call.err().contains("job 1 of a, in B, started 300 us longer after its release than job 0 did in A"),
                call::toString);
    }

    /** Job 1 of b is the first that is released after job 0 of a is due. */
    @Test
    void aChainGoesByItsLogicalChannel() throws IOException {
        Files.writeString(model, MODEL.replace("age 3 ms", "age 14 ms channel x type int from a to b logical"));
        verify(trace(RUN)).exits(0).prints("age 12.53 ms");
    }

    /** Two modes of one task, which has those properties in each. */
    private void saveModes(String first, String second) throws IOException {
        Files.writeString(model, """
                platform P { cluster c { cores 1 level 1 GHz 1 W } }
                system A on P { tick 1 ms task a wcet 1 ms period 10 ms %s }
                system B extends A { task a %s }
                modes M { mode A mode B change A -> B within 10 ms change B -> A within 10 ms }
                """.formatted(first, second));
        Modes modes = new Workspace()
                .add("m.hms", Files.readString(model))
                .modes()
                .get(0)
                .modes();
        List<Plan> plans = new ArrayList<>();
        for (Modes.Mode mode : modes.modes()) {
            Path file = Files.writeString(folder.resolve(mode.name() + ".schedule.json"), """
                    {"format": "hms-schedule/1", "system": "%s", "tick_ns": 1e6, "horizon_ticks": %s, "energy_j": 0.001, "lower_bound_j": 0,
                     "slices": [{"cluster": "c", "core": 0, "start": 0, "end": 1, "task": "a", "job": 0, "frequency_hz": 1e9}]}
                    """.formatted(
                            mode.name(), mode.specification().horizonTicks()));
            plans.add(Plan.of(mode.specification(), TableReader.read(file).table()));
        }
        table = Files.writeString(folder.resolve("M.modes.json"), """
                {"format": "hms-modes/1", "changes": [{"from": "B", "to": "A", "cycle_ticks": 10, "points": [0]},
                 {"from": "A", "to": "B", "cycle_ticks": 10, "points": [0]}]}
                """);
        List<ChangePoints> changes =
                List.of(new ChangePoints("A", "B", 10, List.of(0L)), new ChangePoints("B", "A", 10, List.of(0L)));
        fingerprint = new ModesPlan(modes, plans, changes).fingerprint();
    }
}
