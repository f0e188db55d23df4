package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.ModesRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** How many buffers a channel has, and that they are enough. {@code -Dchannel.systems=N} tries more systems. */
class ChannelsTest extends BareMetalBench {
    private static final String THREE_CORES =
            "platform P { cluster c { cores 3 level 1 GHz 1 W } } system S on P { tick 1 ms ";

    /** The writer has the first millisecond of every four, and each reader has one slice in twelve. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 4 | 5 8  | ''      | 2
            1 5 | 2 8  | ''      | 2
            4 8 | 3 5  | ''      | 2
            1 9 | 2 10 | ''      | 3
            1 9 | 5 12 | ''      | 3
            0 9 | 1 9  | ''      | 4
            0 1 | 1 4  | logical | 2
            0 1 | 4 5  | logical | 3
            9 10 | 11 12 | logical | 3
            """)
    void hasOneBufferForTheWriterAndOneForEachValueThatIsStillWanted(String a, String b, String kind, int buffers)
            throws Exception {
        shop.generate(Plans.written(THREE_CORES + """
                task w wcet 1 ms period 4 ms task a wcet 1 ms period 12 ms task b wcet 1 ms period 12 ms
                channel x type int from w to a to b %s }""".formatted(kind), """
                c 0 0 1 w 0 1000
                c 0 4 5 w 1 1000
                c 0 8 9 w 2 1000
                c 1 %s a 0 1000
                c 2 %s b 0 1000
                """.formatted(a, b)), Output.C);
        assertTrue(
                shop.read("S.channels.h").contains("HMS_BUFFERS_S__x (" + buffers + "u + "), shop.read("S.channels.h"));
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("channel.systems", 4));
    }

    /** Its periods need not be whole ticks, and its deadlines may be longer. */
    private static String task(Random random, String name) {
        int period = List.of(6, 12, 24, 48, 16).get(random.nextInt(5));
        return "task %s wcet %s ms period %s deadline %s ms offset %s ms\n"
                .formatted(
                        name,
                        1 + random.nextInt(period / 4),
                        random.nextInt(4) == 0 && period < 48 ? "(48 ms / " + (48 / period + 1) + ")" : period + " ms",
                        period * (1 + random.nextInt(3)) / 2 + 2,
                        random.nextInt(3) * random.nextInt(30));
    }

    /** With one mode, or a channel that is not logical, one buffer fewer loses a value. */
    @ParameterizedTest
    @MethodSource("seeds")
    void jobsThatTakeAllTheirTimeNeedEveryBufferAndNoMore(int seed) throws Exception {
        Random random = new Random(seed * 7919L);
        boolean logical = seed % 4 != 0;
        boolean changes = seed % 2 == 0;
        String model = THREE_CORES + task(random, "w") + task(random, "a") + task(random, "b")
                + "channel x type uint32_t from w to a to b " + (logical ? "logical }" : "}")
                + (changes
                        ? " system T extends S { " + task(random, "a") + task(random, random.nextBoolean() ? "w" : "b")
                                + "} modes M { mode S mode T change S -> T within 1 s change T -> S within 1 s }"
                        : " modes M { mode S }");
        ModesPlan plan = shop.generate(Plans.solvedModes(model), Output.C);
        NumberedValues values = new NumberedValues(plan);
        String out = playInFull(values, "");
        ModesRun run = shop.compare(plan, "stdout");
        assertEquals(List.of(), Plans.errors(run.deviations()), model);
        assertTrue(!changes || run.stays().size() > 2, model);
        values.check(run, out);
        if (!(logical && changes)) {
            assertTrue(playInFull(values, "-DHMS_SPARE_BUFFERS=-1").contains("lost "), model);
        }
    }

    /** The slow reader's job 1 returns three jobs late, with a value that the table has long given up. */
    @Test
    void aLateReaderKeepsItsValueAndTheWriterLosesSomeUnlessThereIsASpare() throws Exception {
        ModesPlan plan = shop.generate(Plans.solvedModes(THREE_CORES + """
                task w wcet 1 ms period 4 ms deadline 1 ms task a wcet 1 ms period 4 ms offset 1 ms deadline 1 ms
                task b wcet 1 ms period 4 ms offset 2 ms deadline 1 ms
                channel x type uint32_t from w to a to b } modes M { mode S }"""), Output.C);
        NumberedValues values = new NumberedValues(plan);
        String out = playInFull(values, "-DLATE_TASK=2");
        assertEquals(List.of("4", "5"), printed(out, "lost ").toList());
        assertEquals(
                List.of("1", "2", "3", "3", "3", "6"),
                printed(out, "x__a ").limit(6).toList());
        assertEquals(List.of("1", "2", "6"), printed(out, "x__b ").limit(3).toList());

        out = playInFull(values, "-DLATE_TASK=2 -DHMS_SPARE_BUFFERS=1");
        assertFalse(out.contains("lost "));
        assertEquals(
                List.of("1", "2", "3", "4", "5", "6"),
                printed(out, "x__a ").limit(6).toList());
        assertEquals(List.of("1", "2", "6"), printed(out, "x__b ").limit(3).toList());
    }

    private static Stream<String> printed(String out, String opening) {
        return out.lines().filter(line -> line.startsWith(opening)).map(line -> line.substring(opening.length()));
    }

    private String playInFull(NumberedValues values, String options) throws Exception {
        shop.write("jobs.h", values.tasks("printf", ""));
        shop.copy("full_slices_port.c", "port.c");
        shop.run(
                        "gcc -I. -DHMS_TRACE_EVENTS=65536 -fsanitize=undefined -fno-sanitize-recover=all",
                        options,
                        "*.c -o firmware")
                .exits(0);
        return shop.run("./firmware").exits(0).out();
    }

    @Test
    void aReaderThatItsWriterPreemptsKeepsItsValuesOnACortexM() throws Exception {
        ModesPlan plan = shop.generate(Plans.solvedModes(ONE_CORE + """
                task w wcet 100 us period 500 us deadline 200 us task a wcet 1200 us period 2 ms
                channel x type uint32_t from w to a channel y type uint32_t from w to a logical }
                modes M { mode S }"""), Output.CORTEX_M);
        NumberedValues values = new NumberedValues(plan);
        shop.write(
                "jobs.c",
                "#include \"hms_cortex_m.h\"\n" + NumberedValues.PRINT
                        + values.tasks("print", "while (task == 1u && hms_job_time() < hms_clock_hz() / 900u) {}\n"));
        String console = bootCortexM(M4);
        ModesRun run = shop.compare(plan, "console");
        assertEquals(List.of(), Plans.errors(run.deviations()));
        assertTrue(cores(run.stays().get(0), "a", 1).size() > 2);
        values.check(run, console);
    }

    /** Its jobs are late on purpose, and by whatever the machine adds. Only what they see is asserted. */
    @Test
    void lateJobsOnRealThreadsTearNoValueUnderTheThreadSanitizer() throws Exception {
        shop.generate(Plans.written(THREE_CORES + """
                dispatch 1 ms
                task w wcet 1 ms period 10 ms task a wcet 1 ms period 10 ms task b wcet 1 ms period 30 ms
                channel x type wide from w to a to b channel y type wide from w to a to b logical }""", """
                c 0 0 8 w 0 1000
                c 0 10 18 w 1 1000
                c 0 20 28 w 2 1000
                c 1 1 9 a 0 1000
                c 1 11 19 a 1 1000
                c 1 21 29 a 2 1000
                c 2 8 29 b 0 1000
                """), Output.LINUX);
        shop.write("channel_types.h", "typedef struct { uint32_t words[64]; } wide;\n");
        shop.copy("wide_values.c", "jobs.c");
        shop.run("gcc -O1 -pthread -fsanitize=thread", Workshop.STRICT, "*.c -o firmware")
                .exits(0);
        Workshop.Ended run = shop.run("setarch -R ./firmware --slow-motion 1").exits(1);
        assertFalse(run.err().contains("ThreadSanitizer"), run::toString);
        assertEquals("every value was whole and in order, and each loss was counted\n", run.out());
    }
}
