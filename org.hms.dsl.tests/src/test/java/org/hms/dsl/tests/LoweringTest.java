package org.hms.dsl.tests;

import static org.hms.dsl.tests.Models.ms;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.dsl.formatting.HmsFormatter;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.Token;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class LoweringTest {
    @Test
    void lowersEveryConstructExactly() {
        TaskSystem system = Models.lower(Models.EVERYTHING);
        Cluster big = Cluster.of(
                "big",
                2,
                ms("70"),
                List.of(
                        new Level(Rational.of(800_000_000), ms("327")),
                        new Level(Rational.of(1_600_000_000), ms("1142"))));
        PowerCurve curve = new PowerCurve(
                Rational.of(250_000_000),
                Rational.of(600_000_000),
                ms("1103.17"),
                Rational.parse("2.3034"),
                ms("18.3549"));
        Cluster little = new Cluster("little", 4, ms("12"), Rational.parse("0.53"), true, ms("0.04"), List.of(), curve);
        Rational zero = Rational.ZERO;
        List<Task> tasks = List.of(
                Task.periodic("imu", ms("0.13"), ms("2.5"), ms("2.5"), zero),
                Task.periodic("plan", ms("3"), ms("20"), ms("10"), ms("2")),
                new Task(
                        "vision",
                        Task.Kind.PERIODIC,
                        ms("2.5"),
                        ms("40"),
                        ms("40"),
                        zero,
                        null,
                        Map.of("little", ms("9"))),
                new Task("radio", Task.Kind.PERIODIC, ms("1"), ms("10"), ms("10"), zero, "big", Map.of()),
                Task.single("boot", ms("2"), ms("3"), ms("10")),
                Task.sporadic("alarm", ms("1"), ms("10"), ms("5")));
        assertEquals(
                new TaskSystem(
                        "Drone",
                        new Platform("BigLittle", List.of(big, little)),
                        tasks,
                        ms("0.001"),
                        ms("0.002"),
                        ms("0.02")),
                system);
    }

    @Test
    void keepsRatesAndLongNumbersExact() {
        Task task = Models.lower(
                        Models.system("task a rate 3Hz wcet 0.00000000000000000000001s offset 99999999999999999999 ns"))
                .tasks()
                .get(0);
        assertEquals(Rational.of(1, 3), task.period());
        assertEquals(Rational.parse("1e-23"), task.wcet());
        assertEquals(Rational.parse("99999999999.999999999"), task.offset());
    }

    @Test
    void everyKeywordAndUnitIsAName() {
        Set<String> words = new TreeSet<>(List.of("s", "ms", "Hz", "W", "V", "µs", "at", "unresolved"));
        Token.all(Models.EVERYTHING).stream()
                .filter(t -> t.kind() == Token.Kind.KEYWORD)
                .forEach(t -> words.add(t.text()));
        assertEquals(39, words.size());
        for (String word : words) {
            String text = ("platform @ { cluster @ { cores 1 level 1 GHz 1 W } }"
                            + " system @ on @ { task @ cycles 5 takes 1 ms on @ only on @ period 1 s }")
                    .replace("@", word);
            TaskSystem system = Models.lower(text);
            assertEquals(word, system.tasks().get(0).name());
            assertEquals(word, system.tasks().get(0).onlyOn());
            assertEquals(system, Models.lower(HmsFormatter.format(text)));
        }
    }

    @Test
    void aWcetAtAFrequencyKeepsItsMeaningWhenTheTopLevelGoes() {
        String text = Models.system("task a wcet 3 ms at 1 GHz period 10 ms");
        assertEquals(ms("3"), Models.lower(text).tasks().get(0).wcet());
        assertEquals(
                ms("6"),
                Models.lower(text.replace("level 1 GHz 400 mW", ""))
                        .tasks()
                        .get(0)
                        .wcet());
    }

    @Test
    void aWcetsFrequencyIsOnTheClusterOfTheHighestPerformance() {
        String text =
                Models.system("task a wcet 4 ms at 500 MHz period 10 ms").replace("cores 2", "cores 2 performance 1.5");
        assertEquals(ms("3"), Models.lower(text).tasks().get(0).wcet());
    }

    @Test
    void lowersTheMostTasksInOneCircle() {
        int count = Limits.TASKS;
        String tasks = IntStream.range(0, count)
                .mapToObj(i -> "task t" + i + " wcet 1 us period 1 s after t" + (i + 1) % count + "\n")
                .collect(Collectors.joining());
        Specification system = Models.specify(Models.system(tasks));
        assertEquals(count, system.rules().size());
        assertEquals(List.of("t0"), system.targets(Rule.AFTER, "t" + (count - 1)));
    }
}
