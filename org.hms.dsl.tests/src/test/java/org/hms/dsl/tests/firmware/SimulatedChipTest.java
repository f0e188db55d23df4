package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.ModesRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Plays verified tables through the real dispatcher on a simulated chip, against interrupts and jobs that do their worst. The
 * chip shares nothing with the verifier. {@code -Dchip.systems=N} tries more systems.
 */
class SimulatedChipTest {
    private static final int PASSES = 12;
    private static final long STEPS_PER_SECOND = 4_000_000;
    static final String BAND = """
            platform P {
                device bus 0 mW forbids stop on c
                cluster c {
                    cores 1 idle 10 mW base 4 mW switch 10 us
                    core sleep nap 6 mW exit 2 us
                    core sleep stop 1 mW entry 20 us exit 30 us residency 80 us
                    cluster sleep down 0 mW entry 20 us exit 30 us residency 100 us
                    level 50 MHz 20 mW level 100 MHz 60 mW
                }
            }
            system S on P {
                tick 1 us dispatch 2 us all typical 25 %
                task a wcet 400 us period 4 ms
                task b wcet 500 us period 4 ms after a waits 300 us for bus
            }
            """;

    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("chip.systems", 3));
    }

    /** One to three cores, with nested interrupts on the first and another on the last. */
    private static String model(int seed) {
        Random random = new Random(seed * 7919L);
        int cores = 1 + seed % 3;
        StringBuilder model = new StringBuilder("""
                platform P {
                    device bus 1 mW forbids stop on c
                    cluster c {
                        cores %s idle 10 mW switch 6 us
                        core sleep nap 6 mW exit 2 us
                        core sleep stop 1 mW entry 8 us exit 12 us residency 40 us longest 700 us
                        level 50 MHz 20 mW level 100 MHz 60 mW
                    }
                }
                system S on P {
                    tick 1 us dispatch 2 us migration 3 us margin 25 %% %s
                    interrupt adc wcet 2 us gap %d us deadline 60 us priority 1 core 0
                    interrupt can wcet 4 us gap %d us core %d
                    task a wcet 40 us period 1 ms start jitter 100 us
                    task b wcet 60 us period 1 ms after a waits 100 us for bus
                    chain flow a -> b age 800 us
                """.formatted(
                        cores == 1 ? "1 base 5 mW cluster sleep down 0 mW entry 4 us exit 14 us" : cores,
                        seed % 2 == 0 ? "all typical 40 %" : "",
                        70 + random.nextInt(100),
                        80 + random.nextInt(200),
                        random.nextInt(cores)));
        for (int task = 0; task <= cores; task++) {
            model.append("task t%d wcet %d us period 2 ms offset %d us\n"
                    .formatted(
                            task,
                            20 * (cores == 1 ? 8 + random.nextInt(8) : 25 + random.nextInt(12)),
                            100 * random.nextInt(10)));
        }
        return model + "}";
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noInterruptAndNoLengthOfJobBreaksAVerifiedTable(int seed) throws Exception {
        VerifiedTable table = Plans.solved(model(seed));
        Plan plan = build(table, table.specification());
        for (int run = 0; run < 4; run++) {
            assertEquals(List.of(), faults(plan, run, run < 3 ? "worst" : "random"), model(seed));
        }
    }

    /** Tasks a and b go on in both modes, and the others change their rates, which do not divide the tick. */
    @ParameterizedTest
    @MethodSource("seeds")
    void requestsAtRandomBreakNoRuleAndChannelsGiveTheValuesOfTheirDefinition(int seed) throws Exception {
        String model = model(seed)
                .replaceAll("task (t.) wcet \\d+", "task $1 wcet " + (100 + 20 * (seed % 5)))
                .replaceFirst("}$", """
                channel plain type uint32_t from t1 to a to t0
                channel timed type uint32_t from a to t1 to t0 logical }
                system T extends S { task t1 rate 750 Hz deadline 2 ms task t0 period 4 ms }
                modes M { mode S mode T change S -> T within 5 ms change T -> S within 5 ms }
                """);
        VerifiedModes modes = Plans.solvedModes(model);
        ModesPlan plan = shop.generate(modes, Output.LINUX);
        NumberedValues values = new NumberedValues(plan);
        build(modes.tables().get(0).specification(), values.code("printf"));
        int changes = 0;
        for (int run = 0; run < 3; run++) {
            String out = shop.run(
                            "./firmware 40",
                            run,
                            List.of("worst", "random", "typical").get(run))
                    .exits(0)
                    .out();
            ModesRun played = shop.compare(plan, "stdout");
            assertEquals(List.of(), Plans.errors(played.deviations()), model);
            assertFalse(out.contains("fault: "), model);
            changes += played.stays().size() - 1;
            assertFalse(
                    played.longestDelay().isMoreThan(Rational.of(5, 1000)),
                    () -> played.longestDelay().toDouble() + " s");
            values.check(played, out);
        }
        assertTrue(changes > 12, changes + " changes");
    }

    @Test
    void aTableThatWasMadeWithoutItsInterruptsBreaks() throws Exception {
        Plan plan = build(Plans.solved(model(1).replaceAll("interrupt .*", "")), Models.specify(model(1)));
        assertTrue(faults(plan, 0, "worst").stream().anyMatch(fault -> fault.contains("ran out of slices")));
    }

    @Test
    void aTableThatWasMadeWithoutItsDeviceSleepsDuringAHold() throws Exception {
        Plan plan = build(band(BAND.replace("forbids stop on c", "")), Models.specify(BAND));
        assertEquals(List.of("fault: asleep during a hold"), faults(plan, 0, "typical"));
    }

    /** Without early sleeps it would use half as much again. */
    @Test
    void typicalJobsSleepThroughTheirReservesAndUseTheTypicalEnergy() throws Exception {
        VerifiedTable table = band(BAND);
        Plan plan = build(table, table.specification());
        for (String habit : List.of("worst", "random", "typical")) {
            assertEquals(List.of(), faults(plan, 1, habit));
        }
        double joules = Double.parseDouble(shop.read("stdout").replaceFirst("(?s).*joules ", "")) / (PASSES - 1);
        assertEquals(table.audit().typical().energy(), joules, 0.05 * joules);
    }

    /** Each job has its typical part at the low frequency, and its reserve at the high one. */
    static VerifiedTable band(String model) {
        return Plans.written(model, """
                c 0 0 212 a 0 50
                c 0 1000 1312 a 0 100
                c 0 2000 2262 b 0 50
                c 0 2262 2647 b 0 100
                c 0 300 900 nap
                c 0 2647 4000 stop
                c - 2647 4000 down
                """);
    }

    private List<String> faults(Plan plan, int seed, String habit) throws Exception {
        String out = shop.run("./firmware", PASSES, seed, habit).exits(0).out();
        Comparison run = shop.compare(plan, "stdout");
        List<String> faults = new ArrayList<>(Plans.errors(run));
        out.lines().filter(line -> line.startsWith("fault: ")).distinct().forEach(faults::add);
        assertTrue(!faults.isEmpty() || run.tasks().stream().allMatch(task -> task.done() >= PASSES - 2));
        return faults;
    }

    private Plan build(VerifiedTable table, Specification chip) throws Exception {
        Plan plan = shop.generate(table, Output.LINUX);
        build(
                chip,
                "static void begin_job(uint32_t task) { (void)task; }\nstatic void end_job(uint32_t task) { (void)task; }\n");
        return plan;
    }

    private void build(Specification chip, String jobs) throws Exception {
        Cluster cluster = chip.platform().clusters().get(0);
        ClusterPower power = chip.power(cluster.name());
        List<String> tasks = chip.tasks().stream().map(Task::name).toList();
        StringBuilder text = new StringBuilder();
        Map.of(
                        "STEPS_PER_SECOND", STEPS_PER_SECOND,
                        "DISPATCH", steps(chip.dispatch()),
                        "MIGRATION", steps(chip.migration()),
                        "SWITCH", steps(cluster.switchTime()),
                        "MARGIN", 1 + chip.margin().toDouble(),
                        "IDLE_WATTS", cluster.idlePower().toDouble(),
                        "BASE_WATTS", power.base().toDouble(),
                        "HOLDER", tasks.indexOf(chip.waits().get(0).awaited()),
                        "HOLD", steps(chip.waits().get(0).time()),
                        "FORBIDDEN", "\"stop\"")
                .forEach((name, value) -> text.append("#define " + name + " " + value + "\n"));
        text.append("static double watts_at(uint64_t hertz) { return ");
        cluster.levels()
                .forEach(level -> text.append(
                        "hertz == " + level.frequency() + " ? " + level.power().toDouble() + " : "));
        text.append("0; }\nstatic const interrupt_facts interrupts[] = {");
        for (Interrupt each : chip.interrupts()) {
            text.append(row(
                    each.core().index(),
                    each.priority(),
                    steps(each.wcet()),
                    steps(each.gap()),
                    steps(each.deadline())));
        }
        text.append("{0}};\nstatic const state_facts states[] = {");
        power.coreSleeps().forEach(state -> text.append(row(state, false, cluster.idlePower())));
        power.clusterSleeps().forEach(state -> text.append(row(state, true, power.base())));
        text.append("{0}};\nstatic const double job_steps[] = {");
        chip.tasks().forEach(task -> text.append(steps(task.wcet()) + ", "));
        text.append("};\nstatic const double typical_shares[] = {");
        tasks.forEach(task -> text.append(chip.typical(task).toDouble() + ", "));
        text.append("};\n");
        tasks.forEach(task -> text.append("void task_" + task + "(uint32_t job) { (void)job; }\n"));
        shop.write("chip.h", text + jobs);
        shop.copy("simulated_chip.c", "chip.c");
        shop.run("gcc -O1 -I.", Workshop.SANITIZED, "$(ls *.c | grep -v ^hms_linux) -o firmware")
                .exits(0);
    }

    private static String row(SleepState state, boolean ofCluster, Rational awake) {
        return row(
                "\"" + state.name() + "\"",
                ofCluster,
                awake.minus(state.power()).toDouble(),
                steps(state.entry()),
                steps(state.exit()),
                steps(state.residency()),
                state.longest() == null ? "HMS_NEVER" : steps(state.longest()));
    }

    private static String row(Object... members) {
        return Arrays.stream(members).map(Object::toString).collect(Collectors.joining(", ", "{", "}, "));
    }

    private static long steps(Rational seconds) {
        return seconds.times(STEPS_PER_SECOND).floor().longValueExact();
    }
}
