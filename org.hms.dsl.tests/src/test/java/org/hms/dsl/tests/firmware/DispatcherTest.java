package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.generator.Output;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The dispatcher under every order that a port may choose, under MISRA's rules, and with a table of the first release. */
class DispatcherTest {
    private static final String HANDOVER = """
            platform P { cluster c { cores 2 level 1 GHz 1 W } }
            system S on P { tick 1 ms task a wcet 2 ms period 3 ms task b wcet 2 ms period 3 ms task c wcet 2 ms period 3 ms }
            """;

    private static final String EXAMPLE_PORT = "simulated-port/simulated_port.c";

    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    /** Each job of b ends on one core at the instant when the next begins on the other. */
    private static VerifiedTable handover() {
        return Plans.written(HANDOVER, """
                c 0 0 1 b 0 1000
                c 0 1 3 a 0 1000
                c 1 0 2 c 0 1000
                c 1 2 3 b 0 1000
                """);
    }

    /** Each job starts on one core at the instant when one that it shares data with ends on the other. */
    private static VerifiedTable sharing() {
        return Plans.written("""
                platform P { cluster c { cores 2 level 1 GHz 1 W } }
                system S on P {
                    tick 1 ms resource bus
                    task a wcet 1 ms period 3 ms uses bus
                    task b wcet 1 ms period 3 ms after a
                    task c wcet 1 ms period 3 ms after b uses bus
                    task d wcet 1 ms period 3 ms
                }
                """, """
                c 0 0 1 a 0 1000
                c 1 1 2 b 0 1000
                c 0 2 3 c 0 1000
                c 1 2 3 d 0 1000
                """);
    }

    static Stream<VerifiedTable> tables() {
        return Stream.concat(
                Stream.of(handover(), sharing(), Plans.busyAndSleepy()),
                IntStream.range(0, 5).mapToObj(DispatcherTest::randomModel).map(Plans::solved));
    }

    /** Three cores, nearly full, so that slices touch. */
    private static String randomModel(int seed) {
        Random random = new Random(seed);
        StringBuilder model = new StringBuilder("platform P { cluster c { cores 3 " + (seed == 0 ? "clock shared" : "")
                + " level 500 MHz 100 mW level 1 GHz 1 W } } system S on P { tick 10 us");
        for (int task = 0; task < 5; task++) {
            int period = 2 << random.nextInt(3);
            model.append(" task t%d wcet %d us period %d ms offset %d ms"
                    .formatted(task, period * (400 + 10 * random.nextInt(15)), period, random.nextInt(3) * seed));
        }
        return model + (seed % 2 == 1 ? " sporadic s wcet 200 us gap 4 ms }" : " }");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("tables")
    void doesTheSameInEveryOrder(VerifiedTable table) throws Exception {
        build(table, "shuffled_port.c");
        for (int jobs = 0; jobs < 4; jobs++) {
            Workshop.Ended first = shop.run("./firmware 40", jobs, 0).exits(0);
            String counts =
                    "%1$s overruns, %1$s finished late, %1$s skipped\n".formatted(jobs == 0 ? "0" : "[1-9][0-9]*");
            assertTrue(first.err().matches(counts), first.err());
            for (int order = 1; order < 8; order++) {
                assertEquals(first, shop.run("./firmware 40", jobs, order), "jobs " + jobs + ", order " + order);
            }
        }
    }

    @Test
    void handsATaskOverWithNoFalseOverrun() throws Exception {
        build(handover(), "handover_port.c");
        assertEquals(
                "S, cores served upwards: 0 overruns\nS, cores served downwards: 0 overruns\n",
                shop.run("./firmware").exits(0).out());
    }

    @Test
    void entersEachSleepAndWakesEarlyByItsExitTime() throws Exception {
        build(Plans.busyAndSleepy(), "shuffled_port.c");
        List<String[]> changes = shop.run("./firmware 2 0 0")
                .exits(0)
                .out()
                .lines()
                .map(line -> line.split(" "))
                .toList();
        List<String> expected = List.of(
                "3000=0 4000=1 9800=-1 13000=0 14000=1 19800=-1",
                "2000=1 9800=-1 12000=1 19800=-1",
                "5000=0 12900=-1 15000=0",
                "6500=0 11900=-1 16500=0",
                "0=0",
                "",
                "4000=0 9700=-1 14000=0 19700=-1",
                "6500=0 12000=-1 16500=0",
                "1500=0 9000=-1 11500=0 19000=-1");
        for (int domain = 0; domain < expected.size(); domain++) {
            StringBuilder states = new StringBuilder();
            String state = "-1";
            for (String[] change : changes) {
                if (Integer.parseInt(change[1]) == domain && !change[5].equals(state)) {
                    state = change[5];
                    states.append(' ').append(change[0]).append('=').append(state);
                }
            }
            assertEquals(expected.get(domain), states.toString().strip(), "domain " + domain);
        }
    }

    @Test
    void aPortNeedsNoSleepHooksUnlessTheTableSleeps() throws Exception {
        String sleepy = HANDOVER.replace("cores 2", "cores 2 idle 1 mW core sleep off 0 mW exit 1 ms");
        shop.generate(Plans.solved(sleepy), Output.C);
        shop.write("port.c", Plans.example(EXAMPLE_PORT));
        shop.compile("-DTABLE=hms_table_S *.c");
        assertEquals("0 overruns\n", shop.run("./firmware 3").exits(0).err());

        shop.generate(Plans.busyAndSleepy(), Output.C);
        shop.run("gcc -DTABLE=hms_table_S *.c").exits(1).reports("hms_port_sleep");
    }

    @Test
    void aTableThatTheReleaseGeneratedRunsOnTodaysDispatcher() throws Exception {
        shop.generate(handover(), Output.C);
        shop.write("port.c", Plans.example(EXAMPLE_PORT));
        shop.copy("released/Fan.schedule.c.txt", "Fan.schedule.c");
        shop.compile("-DTABLE=hms_table_Fan port.c hms_dispatch.c Fan.schedule.c");
        Workshop.Ended run = shop.run("./firmware 2").exits(0);
        assertEquals("0 overruns\n", run.err());
        assertTrue(run.out().contains(",speed,39,"), run.out());
    }

    @Test
    void keepsMisraButForTheDeviationsInTheManual() throws Exception {
        String manual = Plans.example("../docs/dispatcher.md");
        for (VerifiedTable table : List.of(handover(), sharing(), Plans.busyAndSleepy())) {
            shop.generate(table, Output.C);
            String findings = shop.run(
                            "cppcheck --quiet --std=c99 --enable=warning,style,portability --addon=misra",
                            "'--template={id} {file}' -I. hms_dispatch.c S.schedule.c")
                    .exits(0)
                    .err();
            assertFalse(findings.isBlank(), "The add-on has not run");
            for (String finding : findings.lines().distinct().toList()) {
                String[] parts = finding.replace("misra-c2012-", "")
                        .replace("S.", "<System>.")
                        .split(" ");
                String row = "| " + parts[0] + " | `" + parts[1].replace("./", "") + "` |";
                assertTrue(manual.contains(row), () -> row + " is not in the manual:\n" + findings);
            }
        }
    }

    private void build(VerifiedTable table, String port) throws IOException, InterruptedException {
        shop.generate(table, Output.C);
        shop.copy(port, "port.c");
        Specification model = table.specification();
        List<String> tasks = model.system().tasks().stream().map(Task::name).toList();
        StringBuilder pairs = new StringBuilder();
        for (String task : tasks) {
            for (String other : tasks) {
                if (model.targets(Rule.AFTER, task).contains(other)
                        || !Collections.disjoint(model.targets(Rule.USES, task), model.targets(Rule.USES, other))) {
                    pairs.append("{" + tasks.indexOf(task) + "," + tasks.indexOf(other) + "},");
                }
            }
        }
        shop.compile("-DTABLE=hms_table_S '-DDISPLACED_BY=" + pairs + "' port.c hms_dispatch.c S.schedule.c");
    }
}
