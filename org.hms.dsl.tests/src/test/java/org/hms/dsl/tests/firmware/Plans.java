package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.hms.dsl.Workspace;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.Deviations.Deviation;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.tests.Models;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** Tables for the firmware's tests. Those that are written out here keep their shape whatever the solver comes to do. */
public final class Plans {
    private Plans() {}

    static String example(String... files) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String file : files) {
            text.append(Files.readString(Models.ROOT.resolve("examples").resolve(file)));
        }
        return text.toString();
    }

    static VerifiedTable solved(String model) {
        Specification specification = Models.specify(model);
        var result = Scheduler.solve(specification);
        return VerifiedTable.of(specification, result).orElseThrow(() -> new AssertionError(result.outcome()));
    }

    /** A line is "cluster core start end task job MHz", or "cluster core start end state" with "-" for no core. */
    public static VerifiedTable written(String model, String lines) {
        Specification specification = Models.specify(model);
        List<Slice> slices = new ArrayList<>();
        List<Sleep> sleeps = new ArrayList<>();
        for (String line : lines.strip().split("\n")) {
            String[] words = line.strip().split(" +");
            Integer core = words[1].equals("-") ? null : Integer.valueOf(words[1]);
            long start = Long.parseLong(words[2]);
            long end = Long.parseLong(words[3]);
            if (words.length == 5) {
                sleeps.add(new Sleep(words[0], core, start, end, words[4]));
            } else {
                Rational hertz = Rational.parse(words[6]).times(1_000_000);
                slices.add(new Slice(words[0], core, start, end, words[4], Integer.parseInt(words[5]), hertz));
            }
        }
        var system = specification.system();
        DoubleFunction<Schedule> stating = energy -> new Schedule(
                system.name(), "test", system.tick(), specification.horizonTicks(), energy, 0, slices, sleeps, null);
        return VerifiedTable.of(
                specification,
                stating.apply(Scheduler.verify(specification, stating.apply(0)).energy()),
                List.of());
    }

    /**
     * Preemption, migration with no gap, a job that wraps round the table's end, a frequency change in mid-job, and
     * every kind of sleep: back to back, wrapping, with no exit time, for ever, and of a cluster whose cores cannot.
     */
    static VerifiedTable busyAndSleepy() {
        return written("""
                platform P {
                    cluster big {
                        cores 2 idle 10 mW base 20 mW clock shared
                        core sleep nap 5 mW
                        core sleep off 0 mW entry 100 us exit 199.5 us
                        cluster sleep down 1 mW entry 50 us exit 300 us
                        level 500 MHz 100 mW level 1 GHz 400 mW
                    }
                    cluster little {
                        cores 3 idle 5 mW base 10 mW switch 10 us
                        core sleep off 0 mW exit 100 us
                        cluster sleep down 0 mW
                        level 500 MHz 50 mW level 1 GHz 200 mW
                    }
                    cluster tiny { cores 1 idle 1 mW base 5 mW cluster sleep down 0 mW level 1 GHz 100 mW }
                }
                system S on P {
                    tick 1 us dispatch 10 us migration 5 us
                    task a wcet 2960 us period 10 ms
                    task b wcet 1975 us period 10 ms
                    task c wcet  990 us period 10 ms after b
                    task d wcet 1480 us period  5 ms
                    task e wcet 1980 us period 10 ms offset 9 ms
                }
                """, """
                big 0 0 1000 a 0 1000
                big 0 1000 2000 b 0 1000
                big 1 0 1000 b 0 1000
                big 1 1000 2000 a 0 1000
                big 0 2000 3000 c 0 1000
                little 1 2000 3000 a 0 1000
                little 0 3000 4000 d 0 500
                little 0 4000 5000 d 0 1000
                little 1 5000 6500 d 1 1000
                tiny 0 9000 10000 e 0 1000
                tiny 0 500 1500 e 0 1000
                big 0 3000 4000 nap
                big 0 4000 10000 off
                big 1 2000 10000 off
                big - 4000 10000 down
                little 0 5000 13000 off
                little 1 3000 3100 off
                little 1 6500 12000 off
                little 2 0 10000 off
                little - 6500 12000 down
                tiny - 1500 9000 down
                """);
    }

    /** One core, with a job that is suspended and one that goes on over the table's end. */
    static VerifiedTable preempted() {
        return written("""
                platform P { cluster c { cores 1 level 1 GHz 1 W } }
                system S on P {
                    tick 1 us dispatch 10 us
                    task fast wcet 490 us period 2 ms offset 1500 us
                    task slow wcet 1980 us period 4 ms
                }
                """, """
                c 0 300 1500 slow 0 1000
                c 0 1500 2000 fast 0 1000
                c 0 2000 2800 slow 0 1000
                c 0 3800 4000 fast 1 1000
                c 0 0 300 fast 1 1000
                """);
    }

    static VerifiedModes solvedModes(String model) {
        Workspace workspace = new Workspace();
        workspace.add("modes.hms", model);
        assertEquals(1, workspace.modes().size(), () -> workspace.sanity().toString());
        Modes modes = workspace.modes().get(0).modes();
        ModesResult result = Scheduler.solve(modes, Method.LP_DVFS, null, Monitor.NONE);
        return VerifiedModes.of(modes, result).orElseThrow(() -> new AssertionError(result));
    }

    static List<String> errors(Comparison comparison) {
        return errors(comparison.deviations());
    }

    static List<String> errors(Deviations deviations) {
        return deviations.all().stream()
                .filter(Deviation::isError)
                .map(Deviation::message)
                .toList();
    }
}
