package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.tests.Models;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Linux port on two real CPUs, with a folder in place of sysfs. Slices are long, and only order is asserted. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LinuxPortTest {
    private static final String MODEL = """
            platform P {
                cluster c { cores 2 idle 1 mW core sleep off 0 mW entry 1 ms exit 2 ms level 500 MHz 100 mW level 1 GHz 1 W }
            }
            system S on P {
                tick 1 ms dispatch 1 ms
                task roamer wcet 200 ms period 900 ms
                task victim wcet 200 ms period 900 ms
                task thief wcet 100 ms period 900 ms after roamer
                task hog wcet 100 ms period 900 ms
                sporadic alarm wcet 100 ms gap 900 ms deadline 1800 ms
            }
            """;

    private Workshop shop;
    private Plan plan;
    private boolean realtime;
    private List<String> cpus;

    @BeforeAll
    void build(@TempDir Path folder) throws Exception {
        assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "The table needs two CPUs");
        shop = new Workshop(folder);
        plan = shop.generate(Plans.written(MODEL, """
                c 0 0 150 roamer 0 500
                c 1 150 300 roamer 0 1000
                c 0 150 300 victim 0 1000
                c 0 300 450 thief 0 1000
                c 0 450 600 victim 0 500
                c 1 600 750 hog 0 1000
                c 1 750 900 alarm 0 1000
                c 1 300 600 off
                """), Output.LINUX);
        shop.copy("linux_jobs.c", "jobs.c");
        shop.run(
                        "gcc -O1 -pthread -fsanitize=undefined -fno-sanitize-recover=all",
                        Workshop.STRICT,
                        "-Wl,--wrap=write *.c -o firmware")
                .exits(0);
        realtime = shop.run("chrt -f 81 true").status() == 0;
        String allowed =
                shop.run("taskset -cp $$").exits(0).out().replaceAll(".*: ", "").strip();
        String[] ends = allowed.split("[-,]");
        cpus = List.of(ends[0], allowed.startsWith(ends[0] + "-") ? "" + (Integer.parseInt(ends[0]) + 1) : ends[1]);
    }

    @BeforeEach
    void standInForSysfs() throws Exception {
        shop.environment.remove("MODE");
        shop.environment.remove("MEASURING");
        shop.environment.put("FIRST_CPU", cpus.get(0));
        shop.run("rm -rf sys").exits(0);
        for (int core = 0; core < 2; core++) {
            shop.write(file(core, "cpufreq/scaling_governor"), "schedutil\n");
            shop.write(file(core, "cpufreq/scaling_setspeed"), "");
            shop.write(file(core, "cpufreq/scaling_available_frequencies"), "500000 750000 1000000 \n");
            shop.write(file(core, "cpufreq/scaling_min_freq"), "500000\n");
            shop.write(file(core, "cpufreq/scaling_max_freq"), "1000000\n");
            shop.write(file(core, "cpufreq/cpuinfo_transition_latency"), "900000000\n");
            shop.write(file(core, "cpufreq/related_cpus"), cpus.get(core) + "\n");
            shop.write(file(core, "power/pm_qos_resume_latency_us"), "0\n");
        }
    }

    @Test
    void preemptsMigratesSetsFrequenciesAndPutsTheGovernorBack() throws Exception {
        String pass = "roamer # migrated under policy " + (realtime ? 1 : 0)
                + "\nthief # saw 0 steps\nvictim # resumed\nhog #\nalarm #\n";
        assertEquals(
                pass.replace('#', '0') + pass.replace('#', '1'),
                firmware("--passes 2 --trace trace").exits(0).out());
        Comparison run = shop.compare(plan, "trace");
        assertEquals(List.of(), Plans.errors(run));
        assertEquals(List.of(0, 1), cores(run, "roamer"));
        assertEquals(List.of(0, 0), cores(run, "victim"));
        assertEquals(2, run.run().sleeps().size());
        assertEquals("500000\n1000000\n500000\n1000000\n500000\n", shop.read(file(0, "cpufreq/scaling_setspeed")));
        assertEquals("1000000\n", shop.read(file(1, "cpufreq/scaling_setspeed")));
        assertRestored();
    }

    @Test
    void discardsAJobThatOverrunsIfAskedTo() throws Exception {
        shop.environment.put("MODE", "discard");
        String out = firmware("--passes 2 --trace trace")
                .exits(1)
                .reports("1 overrun")
                .out();
        assertEquals(
                List.of("hog 1"),
                out.lines().filter(line -> line.startsWith("hog")).toList());
        List<String> errors = Plans.errors(shop.compare(plan, "trace"));
        assertEquals(1, errors.size(), errors::toString);
        assertTrue(errors.get(0).startsWith("Job 0 of hog was discarded"), errors::toString);
    }

    @ParameterizedTest
    @CsvSource({"15, 0", "1, 129", "26, 154", "27, 155", "29, 157", "30, 158", "40, 168", "overflow, 139", "exit, 7"})
    void putsTheGovernorBackHoweverItEnds(String mode, int status) throws Exception {
        shop.environment.put("MODE", mode);
        shop.run("env --default-signal ./firmware --sysfs sys", realtime ? "" : "--no-realtime")
                .exits(status);
        assertTrue(shop.read(file(0, "cpufreq/scaling_setspeed")).startsWith("500000\n1000000\n"));
        assertRestored();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --sysfs nowhere   |                                       |                | add --no-cpufreq
            --cpus c=0        |                                       |                | cluster c has 2 cores
            --cpus big=0,1    |                                       |                | names no cluster
            --cpus c=900,901  |                                       |                | CPU 900 is absent
            --passes many     |                                       |                | takes a whole number
            --trace           |                                       |                | --trace needs a value
            --quick           |                                       |                | no option --quick
            extra             |                                       |                | no option extra
            --passes 1        | topology/thread_siblings_list         | 0-1023         | two threads of one core count as one
            --trace no/folder |                                       |                | Cannot write no/folder
            --passes 1        | cpufreq/scaling_available_frequencies | 600000 1000000 | has no frequency of 500000 kHz
            --passes 1        | cpufreq/scaling_max_freq              | 750000         | is limited to 500000 to 750000 kHz
            --passes 1        | cpufreq/related_cpus                  | 0-1023         | with 'clock shared'
            --passes 1        | power/pm_qos_resume_latency_us        | ''             | add --no-cpuidle
            """)
    void saysWhatIsMissing(String options, String name, String content, String message) throws Exception {
        if (name != null) {
            shop.write(file(0, name), content);
        }
        firmware(options).exits(2).reports(message);
        assertEquals("schedutil", shop.read(file(0, "cpufreq/scaling_governor")).strip());
    }

    @Test
    void aLateJobFinishesInItsNextSliceAndTheProgramAgreesWithItsTrace() throws Exception {
        shop.environment.put("MODE", "late");
        String out = firmware("--passes 3 --trace trace")
                .exits(1)
                .reports("1 overrun, 1 skipped, and")
                .out();
        assertEquals(
                List.of("hog 0", "hog 2"),
                out.lines().filter(line -> line.startsWith("hog")).toList());
        assertEquals(
                List.of("overrun", "skipped-job"),
                errorCodes().stream().sorted().toList());
    }

    @Test
    void aSporadicJobThatHangsFailsTheProgramAndItsTrace() throws Exception {
        shop.environment.put("MODE", "hang");
        firmware("--passes 3 --trace trace").exits(1).reports("0 overruns, 1 past a sporadic deadline");
        assertEquals(List.of("missed-deadline"), errorCodes());
    }

    @ParameterizedTest
    @ValueSource(strings = {"blocked", "interrupt", "slow change"})
    void whatWaitsInTheKernelHoldsUpNothingElse(String mode) throws Exception {
        assumeTrue(realtime || !mode.equals("interrupt"), "Priorities need SCHED_FIFO");
        shop.environment.put("MODE", mode);
        String out = firmware("--passes 1 --trace trace").exits(0).out();
        assertTrue(out.contains("victim 0 resumed") && !out.contains("starved"), out);
        assertEquals(List.of(), errorCodes());
        assertEquals("500000\n1000000\n500000\n", shop.read(file(0, "cpufreq/scaling_setspeed")));
    }

    @Test
    void namesAThermalLimitAsTheCauseOfAnOverrun() throws Exception {
        shop.environment.put("MODE", "throttle");
        shop.environment.put("LIMIT", file(1, "cpufreq/scaling_max_freq"));
        firmware("--passes 1 --trace trace").exits(1).reports("down to 750000 kHz");
        List<String> errors = Plans.errors(shop.compare(plan, "trace"));
        assertTrue(errors.get(0).contains("held down to 750,000 kHz"), errors::toString);
    }

    @Test
    void refusesASecondRunAndPutsBackAFrequencyThatTheUserHadSet() throws Exception {
        shop.environment.put("MODE", "second run");
        shop.write(file(0, "cpufreq/scaling_governor"), "userspace\n");
        shop.write(file(0, "cpufreq/scaling_setspeed"), "750000\n");
        firmware("--passes 1").exits(0).reports("Another run of a table controls CPU");
        assertEquals("userspace", shop.read(file(0, "cpufreq/scaling_governor")).strip());
        assertEquals("750000", shop.read(file(0, "cpufreq/scaling_setspeed")).strip());
        assertEquals("schedutil", shop.read(file(1, "cpufreq/scaling_governor")).strip());
    }

    /** The pipe stays open until the process that puts them back has ended too. */
    @Test
    void putsTheGovernorBackAfterSigkillAndAfterAnOverflowWhileMeasuring() throws Exception {
        shop.environment.put("MODE", "9");
        firmware("| cat").exits(0);
        assertTrue(shop.read(file(0, "cpufreq/scaling_setspeed")).startsWith("500000\n1000000\n"));
        assertRestored();
        shop.environment.put("MODE", "overflow");
        shop.environment.put("MEASURING", "1");
        firmware("--measure 1").exits(139);
        assertRestored();
    }

    @Test
    void choosesACpuOfTheRightKindAndForbidsDeepIdleStates(@TempDir Path folder) throws Exception {
        Workshop small = new Workshop(folder);
        small.generate(Plans.written("""
                platform P { cluster c { cores 1 level 599.999994 MHz 1 W } }
                system S on P { tick 1 ms dispatch 1 ms task a wcet 290 ms period 300 ms }
                """, "c 0 0 291 a 0 599.999994"), Output.LINUX);
        small.write("jobs.c", """
                #define _GNU_SOURCE
                #include "S.tasks.h"
                #include <sched.h>
                #include <stdio.h>
                void task_a(uint32_t job) {
                    char path[256];
                    snprintf(path, sizeof path, "sys/devices/system/cpu/cpu%d/power/pm_qos_resume_latency_us", sched_getcpu());
                    dprintf(1, "job %u on %d, limit %c", job, sched_getcpu(), fgetc(fopen(path, "r")));
                }
                """);
        small.run("gcc -pthread -DHMS_TRACE_EVENTS=2", Workshop.STRICT, "*.c -o firmware")
                .exits(0);
        String all = "sys/devices/system/cpu/";
        for (String cpu : cpus) {
            for (String name : List.of("scaling_available_frequencies", "scaling_max_freq", "cpuinfo_max_freq")) {
                small.write(all + "cpu" + cpu + "/cpufreq/" + name, "599999\n");
            }
            small.write(all + "cpu" + cpu + "/cpufreq/scaling_governor", "schedutil\n");
            small.write(all + "cpu" + cpu + "/cpufreq/scaling_setspeed", "");
            small.write(all + "cpu" + cpu + "/power/pm_qos_resume_latency_us", "0\n");
            small.write("sys/kernel/debug/sched/fair_server/cpu" + cpu + "/runtime", "50000000\n");
        }
        String run = "./firmware --passes 1 --sysfs " + all + (realtime ? "" : " --no-realtime");
        String onSecond = "job 0 on " + cpus.get(1) + ", limit 1";
        Workshop.Ended first = small.run(run).exits(0);
        assertEquals("job 0 on " + cpus.get(0) + ", limit 1", first.out());
        assertEquals(realtime, first.err().contains("fair server"), first.err());
        assertEquals("599999\n", small.read(all + "cpu" + cpus.get(0) + "/cpufreq/scaling_setspeed"));
        small.run(run, "--trace trace").exits(1).reports("The trace lacks the end of the run");

        small.write(all + "isolated", cpus.get(1) + "\n");
        assertEquals(onSecond, small.run(run).exits(0).out());
        small.write(all + "isolated", cpus.get(0) + "\n");
        small.write(all + "cpu" + cpus.get(0) + "/cpufreq/cpuinfo_max_freq", "1000000\n");
        assertEquals(onSecond, small.run(run).exits(0).out());
        small.write(all + "cpu" + cpus.get(1) + "/cpufreq/cpuinfo_max_freq", "700000\n");
        small.run(run).exits(2).reports("No free CPU has the top frequency of cluster c");
    }

    @Test
    void allowsADeepStateOnceAJobHasEndedEarly(@TempDir Path folder) throws Exception {
        Workshop small = new Workshop(folder);
        small.generate(Plans.written("""
                platform P { cluster c { cores 1 idle 1 mW core sleep off 0 mW exit 100 ms level 1 GHz 1 W } }
                system S on P { tick 1 ms dispatch 1 ms task a wcet 500 ms typical 1 ms period 700 ms }
                """, "c 0 0 700 a 0 1000"), Output.LINUX);
        String limit = "sys/cpu" + cpus.get(0) + "/power/pm_qos_resume_latency_us";
        small.write(limit, "0\n");
        small.write("jobs.c", """
                #include "S.tasks.h"
                #include <stdio.h>
                void task_a(uint32_t job) {
                    char writes[64] = "";
                    if (job == 1u && fread(writes, 1u, 63u, fopen("%s", "r")) > 0u) { fputs(writes, stdout); }
                }
                """.formatted(limit));
        small.run("gcc -pthread", Workshop.STRICT, "*.c -o firmware").exits(0);
        String out = small.run("./firmware --sysfs sys --no-cpufreq --no-realtime --passes 2")
                .exits(0)
                .out();
        assertTrue(out.startsWith("100000\n"), out);
    }

    private List<String> errorCodes() throws Exception {
        return shop.compare(plan, "trace").deviations().all().stream()
                .filter(Deviations.Deviation::isError)
                .map(Deviations.Deviation::code)
                .toList();
    }

    @Test
    void saysWhenACpuOrARightIsMissing() throws Exception {
        shop.run("taskset -c", cpus.get(0), "./firmware --sysfs sys")
                .exits(2)
                .reports("No CPU is left for core 1")
                .reports("--slow-motion");
        shop.run("./firmware --slow-motion 10 --cpus c=0-1").exits(2).reports("Leave out --cpus");
        shop.run("./firmware --slow-motion 10 --measure 1").exits(2).reports("a run of their own");
        String withoutRight = shop.run("id -u").out().equals("0\n") ? "setpriv --bounding-set -sys_nice" : "";
        shop.run("prlimit --rtprio=0", withoutRight, "./firmware --sysfs sys --passes 1")
                .exits(2)
                .reports("CAP_SYS_NICE");
        assertRestored();
    }

    @Test
    void calibrationAndMeasurementPrintLinesOfAModel() throws Exception {
        String lines = firmware("--calibrate 1").exits(0).out();
        String[] parts = lines.split("// In the system");
        assertTrue(
                Integer.parseInt(parts[0].replaceFirst("(?s).*\nswitch ([0-9]+) us.*", "$1"))
                        == 900_000 + Integer.parseInt(parts[1].replaceFirst("(?s).*\ndispatch ([0-9]+) us.*", "$1")),
                lines);
        var system = Models.lower("platform P { cluster c { cores 2 level 1 GHz 1 W\n" + parts[0]
                + "} } system S on P { task a wcet 1 s period 100 s //" + parts[1] + "}");
        assertTrue(system.dispatch().signum() > 0 && lines.contains("\nmigration "), lines);
        assertRestored();

        shop.environment.put("MEASURING", "1");
        String times = firmware("--measure 2").exits(0).out();
        assertEquals(
                5,
                times.lines()
                        .filter(line -> line.matches("task \\w+ takes [1-9][0-9]* us on c"))
                        .count(),
                times);
    }

    private Workshop.Ended firmware(String options) throws Exception {
        return shop.run("./firmware --sysfs sys", realtime ? "" : "--no-realtime", options);
    }

    private String file(int core, String name) {
        return "sys/cpu" + cpus.get(core) + "/" + name;
    }

    private void assertRestored() throws IOException {
        for (int core = 0; core < 2; core++) {
            assertEquals(
                    "schedutil",
                    shop.read(file(core, "cpufreq/scaling_governor")).strip());
            assertEquals(
                    "0", shop.read(file(core, "power/pm_qos_resume_latency_us")).strip());
        }
    }

    private static List<Integer> cores(Comparison run, String task) {
        return run.run().jobs(task).get(1).stretches().stream()
                .map(JobRun.Stretch::core)
                .toList();
    }
}
