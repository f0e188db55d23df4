package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.generator.CTable;
import org.hms.dsl.generator.Output;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles the C output strictly and with sanitizers, and runs it on the simulated port. */
@Timeout(300)
class FirmwareTest {
    private static final int HORIZONS = 4;

    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    static Stream<String> systems() throws IOException {
        return Stream.of(
                Files.readString(Models.ROOT.resolve("examples/drone.hms")),
                Files.readString(Models.ROOT.resolve("examples/cmake/fan.hms")),
                Files.readString(Models.ROOT.resolve("org.hms.cli/src/test/resources/claims/pipe.hms")),
                Files.readString(Models.ROOT.resolve("org.hms.cli/src/test/resources/claims/odd.hms")),
                Models.system(
                        "tick 1 us task a wcet 100 us period 1 ms task b wcet 1 ms period 3 ms task c wcet 3 ms period 1200 ms"),
                Models.system("""
                        task wraps wcet 6 ms period 10 ms offset 7 ms
                        task late wcet 1 ms period 5 ms offset 23 ms
                        task long wcet 2 ms period 5 ms deadline 12 ms
                        job once wcet 1 ms arrival 2 ms deadline 6 ms"""),
                Models.system("task a wcet 7 s period 10 s task b wcet 7 s period 10 s task c wcet 5 s period 10 s"),
                Models.system(
                        "tick 1 ms task a wcet 2 ms period 10 ms sporadic alarm wcet 1 ms gap 10 ms deadline 5 ms"),
                "platform P { cluster c { cores 2 range 1 GHz to 2 GHz power 1 W * speed ^ 3 } }"
                        + " system S on P { task a wcet 2 ms period 3 ms task b wcet 5 ms period 7 ms }");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("systems")
    void runsTheSlicesOfTheTable(String model) throws Exception {
        TaskSystem system = Models.lower(model);
        Schedule schedule = generate(model);
        shop.write("port.c", Plans.example("simulated-port/simulated_port.c"));
        shop.compile("-DTABLE=hms_table_" + system.name() + " *.c");

        List<Slice> expected = unrolled(system, schedule);
        List<Slice> worst = simulate("worst");
        assertEquals(ordered(expected, system), ordered(worst, system));

        List<Slice> periodic =
                expected.stream().filter(slice -> !isSporadic(system, slice)).toList();
        List<Slice> early = simulate("early").stream()
                .filter(slice -> !isSporadic(system, slice))
                .toList();
        Map<String, Long> starts =
                periodic.stream().collect(Collectors.toMap(FirmwareTest::job, Slice::start, Math::min));
        assertEquals(starts, early.stream().collect(Collectors.toMap(FirmwareTest::job, Slice::start)));
        assertTrue(early.stream().allMatch(slice -> slice.length() == 1));

        List<Slice> overrun = simulate("overrun");
        assertEquals(
                ordered(periodic, system),
                ordered(
                        overrun.stream()
                                .filter(slice -> !isSporadic(system, slice))
                                .toList(),
                        system));
    }

    @Test
    void aSporadicTaskRunsItsOldestJobInItsSlotsAlone() throws Exception {
        generate(Models.system("tick 1 ms sporadic a wcet 1 ms gap 10 ms"));
        shop.write("main.c", """
                #include "S.schedule.h"
                #include <stdio.h>
                void hms_port_set_timer(uint32_t c, hms_time t) { (void)c; (void)t; }
                void hms_port_set_frequency(uint32_t c, uint64_t f) { (void)c; (void)f; }
                void hms_port_run(uint32_t c, uint32_t t, uint32_t j, bool r) { (void)c; (void)t; printf("%s%u ", r ? "resume" : "start", j); }
                void hms_port_idle(uint32_t c) { (void)c; }
                void hms_port_overrun(uint32_t t, uint32_t j) { (void)t; (void)j; printf("overrun "); }
                int main(void) {
                    const hms_table *table = &hms_table_S;
                    uint32_t core = 0;
                    while (table->cores[core].row_count == 0) core++;
                    hms_start(table);
                    hms_timer(table, core);
                    printf("empty ");
                    hms_arrive(table, HMS_TASK_S__a);
                    hms_arrive(table, HMS_TASK_S__a);
                    hms_job_done(table, HMS_TASK_S__a, 0);
                    while (table->core_states[core].in_slice) hms_timer(table, core);
                    printf("paused ");
                    hms_timer(table, core);
                    return 0;
                }
                """);
        shop.compile("*.c");
        assertEquals(
                "empty start0 start1 paused resume1 ",
                shop.run("./firmware").exits(0).out());
    }

    @Test
    void anyNamesGiveDistinctIdentifiersAndTheSizeIsTheCompilers() throws Exception {
        List<String> names = List.of(
                "int", "é", "e", "_x00E9", "a_x00E9", "aé", "a_b", "a__b", "A_B", "_", "__", "a_", "main", "任务");
        String model = Models.PLATFORM + "system _Static_assert on P { tick 1 us "
                + names.stream()
                        .map(name -> "task " + name + " wcet 1 ms period 20 ms ")
                        .collect(Collectors.joining()) + "}";
        generate(model);
        String header = shop.read("_Static_assert.schedule.h");
        assertEquals(
                names.size(),
                header.lines()
                        .filter(line -> line.startsWith("#define HMS_TASK_"))
                        .map(line -> line.split(" ")[1])
                        .distinct()
                        .count());
        shop.write("main.c", """
                #include "_Static_assert.schedule.h"
                #include "_Static_assert.schedule.c"
                #include <stdio.h>
                int main(void) {
                    size_t bytes = sizeof frequencies;
                    for (size_t core = 0; core < sizeof cores / sizeof *cores; core++) bytes += cores[core].row_count * sizeof(slice_row);
                    printf("%zu %zu", bytes, sizeof(slice_row));
                    for (size_t task = 0; task < sizeof tasks / sizeof *tasks; task++) printf(" %s", tasks[task].name);
                    return 0;
                }
                """);
        shop.compile("main.c");
        assertEquals(
                CTable.of(Plans.solved(model)).bytes() + " 6 " + String.join(" ", names),
                shop.run("./firmware").exits(0).out());
    }

    private Schedule generate(String model) throws IOException {
        return shop.generate(Plans.solved(model), Output.C).table();
    }

    /** The table over several horizons, with jobs counted on and without those of a pass before the first. */
    private static List<Slice> unrolled(TaskSystem system, Schedule schedule) {
        List<Slice> slices = new ArrayList<>();
        long horizon = schedule.horizonTicks();
        for (Slice slice : schedule.slices()) {
            Task task = system.task(slice.task()).orElseThrow();
            int jobs = task.kind() == Task.Kind.SINGLE
                    ? 1
                    : schedule.horizon().over(task.period()).floor().intValueExact();
            Rational wait = task.release(slice.job()).over(system.tick()).minus(Rational.of(slice.start()));
            int lap = isSporadic(system, slice)
                    ? 0
                    : Math.max(0, wait.over(horizon).ceil().intValueExact());
            for (int pass = lap; pass < HORIZONS; pass++) {
                slices.add(new Slice(
                        slice.cluster(),
                        slice.core(),
                        slice.start() + pass * horizon,
                        slice.end() + pass * horizon,
                        slice.task(),
                        slice.job() + (pass - lap) * jobs,
                        Rational.of(slice.frequency().ceil())));
            }
        }
        return slices;
    }

    /** In one order, with the numbers of sporadic jobs left out, since the table has those of their slots. */
    private static List<Slice> ordered(List<Slice> slices, TaskSystem system) {
        return slices.stream()
                .map(s -> new Slice(
                        s.cluster(),
                        s.core(),
                        s.start(),
                        s.end(),
                        s.task(),
                        isSporadic(system, s) ? 0 : s.job(),
                        s.frequency()))
                .sorted(Comparator.comparing(Slice::cluster)
                        .thenComparing(Slice::core)
                        .thenComparing(Slice::start))
                .toList();
    }

    private static boolean isSporadic(TaskSystem system, Slice slice) {
        return system.task(slice.task()).orElseThrow().kind() == Task.Kind.SPORADIC;
    }

    private static String job(Slice slice) {
        return slice.task() + "#" + slice.job();
    }

    private List<Slice> simulate(String behaviour) throws IOException, InterruptedException {
        Workshop.Ended run = shop.run("./firmware", HORIZONS, behaviour).exits(0);
        int reported = Integer.parseInt(run.err().split(" ")[0]);
        assertEquals(behaviour.equals("overrun"), reported > 0, reported + " overruns when " + behaviour);
        return run.out()
                .lines()
                .skip(1)
                .map(line -> line.split(","))
                .map(f -> new Slice(
                        f[0],
                        Integer.parseInt(f[1]),
                        Long.parseLong(f[2]),
                        Long.parseLong(f[3]),
                        f[4],
                        Integer.parseInt(f[5]),
                        Rational.parse(f[6])))
                .toList();
    }
}
