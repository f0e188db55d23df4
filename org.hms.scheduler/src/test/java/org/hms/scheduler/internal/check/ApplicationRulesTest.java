package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules 7 to 12, on three cores with a tick of 1 ms. */
class ApplicationRulesTest {
    private static Specification.Builder tasks(String... tasks) {
        return Specification.builder(
                Systems.system(Systems.platform(Systems.cluster("cpu", 3, 0, 500, 30, 1000, 200)), tasks)
                        .withTick(Systems.ms("1")));
    }

    private static Audit audit(Specification.Builder builder, String slices) {
        return Verifier.measure(builder.build(), Tables.slices(slices), List.of());
    }

    @ParameterizedTest
    @CsvSource({
        "valid, 1 10, cpu 1 3 4 t2 0",
        "comes after job 0 of t1, 1 10, cpu 1 2 3 t2 0",
        "comes after job 0 of t1, 1 10, cpu 1 0 1 t2 0 500; cpu 1 9 10 t2 0",
        "valid, 1 10 10 4, cpu 1 4 5 t2 0",
        "comes after job 1 of t1, 1 10 10 5, cpu 1 7 8 t2 0",
        "valid, 1 10 10 5, cpu 1 0 1 t2 0",
        "comes after job 1 of t1, 1 10 10 35, cpu 1 7 8 t2 0",
        "valid, 1 10 10 35, cpu 1 8 9 t2 0",
        "comes after job 1 of t1, 1 0 5 5, cpu 1 7 8 t2 0",
        "valid, 1 0 5 5, cpu 1 8 9 t2 0"
    })
    void aJobAwaitsTheLatestOneReleasedNoLater(String expected, String second, String slices) {
        Tables.assertVerdict(
                expected, audit(tasks("2 5", second).after("t2", "t1"), "cpu 0 1 3 t1 0; cpu 0 6 8 t1 1; " + slices));
    }

    @ParameterizedTest
    @CsvSource({"valid, cpu 1 2 3 t2 0", "which ends at tick 2, cpu 1 1 2 t2 0"})
    void theAwaitedJobMayBeOfThePassBefore(String expected, String slices) {
        Tables.assertVerdict(
                expected, audit(tasks("2 10 10 6", "1 10").after("t2", "t1"), "cpu 0 0 2 t1 0; " + slices));
    }

    @ParameterizedTest
    @CsvSource({"valid, cpu 1 6 7 t2 0", "comes after job 0 of t1, cpu 1 0 1 t2 0"})
    void aSingleJobAwaitsAnotherOfItsPassThoughThatArrivesLater(String expected, String slices) {
        Tables.assertVerdict(
                expected, audit(tasks("2 0 4 4", "1 0 10").after("t2", "t1"), "cpu 0 4 6 t1 0; " + slices));
    }

    @ParameterizedTest
    @CsvSource({
        "valid, cpu 0 5 8 t1 0",
        "valid, cpu 0 5 7 t1 0; cpu 0 7 9 t1 0 500",
        "valid, cpu 0 8 10 t1 0; cpu 0 0 1 t1 0",
        "pauses or changes core, cpu 0 5 7 t1 0; cpu 0 8 9 t1 0",
        "pauses or changes core, cpu 0 5 7 t1 0; cpu 1 7 8 t1 0",
        "pauses or changes core, cpu 0 4 5 t1 0; cpu 0 5 7 t1 0"
    })
    void aNonpreemptiveJobMayChangeOnlyItsFrequency(String expected, String slices) {
        Tables.assertVerdict(expected, audit(tasks("3 10 10 5").nonpreemptive("t1"), slices));
    }

    @ParameterizedTest
    @CsvSource({
        "valid, , 2, 2",
        "runs on two cores, , 1, 2",
        "valid, 2, 2, 2",
        "only on core 1, 1, 2, 2",
        "runs on two cores, 1, 1, 2"
    })
    void aPinnedTaskKeepsOneCoreForAllItsJobs(String expected, Integer named, int first, int second) {
        Specification.Builder builder = tasks("1 5", "1 10");
        Audit audit = audit(
                named == null ? builder.pinned("t1") : builder.core("t1", named),
                "cpu " + first + " 0 1 t1 0; cpu " + second + " 5 6 t1 1; cpu 0 0 1 t2 0");
        Tables.assertVerdict(expected, audit);
        assertEquals(Map.of("t1", new Audit.Core("cpu", first)), audit.pinnedCores());
    }

    @ParameterizedTest
    @CsvSource({
        "valid, cpu 0 5 7 t1 0; cpu 1 7 8 t2 0",
        "hold resource bus, cpu 0 5 7 t1 0; cpu 1 6 7 t2 0",
        "hold resource bus, cpu 0 5 6 t1 0; cpu 0 6 7 t2 0; cpu 0 7 8 t1 0",
        "hold resource bus, cpu 0 9 10 t1 0; cpu 0 1 2 t1 0; cpu 1 0 1 t2 0",
        "valid, cpu 0 9 10 t1 0; cpu 0 1 2 t1 0; cpu 1 2 3 t2 0"
    })
    void aResourceIsHeldFromStartToEnd(String expected, String slices) {
        Tables.assertVerdict(
                expected, audit(tasks("2 10 10 5", "1 10").uses("t1", "bus").uses("t2", "bus"), slices));
        Tables.assertVerdict(
                "valid", audit(tasks("2 10 10 5", "1 10").uses("t1", "bus").uses("t2", "other"), slices));
    }

    @ParameterizedTest
    @CsvSource({
        "valid, 5, 0, 6",
        "jitter of 1 ms, 5, 0, 7",
        "valid, 5, 1, 7",
        "jitter of 1 ms, 5, 0.999, 5",
        "valid, 4.5, 0.5, 6",
        "jitter of 500 us, 4.5, 0.499, 5"
    })
    void theJitterIsTheSpreadOfTheDelays(String expected, String period, String limit, int secondStart) {
        Specification.Builder builder =
                tasks("1 " + period, period.equals("5") ? "1 10" : "1 9").startJitter("t1", Systems.ms(limit));
        Tables.assertVerdict(
                expected,
                audit(
                        builder,
                        "cpu 1 0 1 t2 0; cpu 0 1 2 t1 0; cpu 0 " + secondStart + " " + (secondStart + 1) + " t1 1"));
    }

    @ParameterizedTest
    @CsvSource({"valid, 28, 18", "reaction of chain flow is 28 ms, 27.999, 18", "age of chain flow is 18 ms, 28, 17.999"
    })
    void aChainHasTheLatenciesOfTheManual(String expected, String reaction, String age) {
        Audit audit = audit(
                tasks("1 5", "3 20", "2 10")
                        .chain("flow", List.of("t1", "t2", "t3"))
                        .reaction("flow", Systems.ms(reaction))
                        .age("flow", Systems.ms(age)),
                "cpu 0 0 1 t1 0; cpu 0 5 6 t1 1; cpu 0 10 11 t1 2; cpu 0 15 16 t1 3; cpu 0 1 4 t2 0; cpu 0 6 8 t3 0; cpu 0 16 18 t3 1");
        Tables.assertVerdict(expected, audit);
        Audit.Latency latency = audit.chains().get(0);
        assertEquals(List.of(28L, 18L), List.of(latency.reactionTicks(), latency.ageTicks()));
        assertEquals(
                List.of(0L, 5L, 21L, 26L),
                latency.reactionPath().stream().map(Audit.JobSpan::start).toList());
        assertEquals(
                List.of(0L, 1L, 16L),
                latency.agePath().stream().map(Audit.JobSpan::start).toList());
    }

    @Test
    void aLatencyThatWouldOverflowIsNotTakenForAShortOne() {
        String task = "1 " + (1L << 60);
        List<String> pingPong =
                IntStream.range(0, 9).mapToObj(at -> "t" + (1 + at % 2)).toList();
        Specification.Builder builder =
                tasks(task, task).chain("flow", pingPong).reaction("flow", Rational.ONE);
        Tables.assertVerdict("longer than any table can be", audit(builder, "cpu 0 0 1 t1 0; cpu 1 0 1 t2 0"));
    }

    @ParameterizedTest
    @CsvSource({"2, 13, 3", "1, 22, 12"})
    void aReadSeesAWriteOfTheSameInstantAndNoLater(int start, long reaction, long age) {
        Audit.Latency latency = audit(
                        tasks("2 10", "1 10").chain("flow", List.of("t1", "t2")),
                        "cpu 0 0 2 t1 0; cpu 1 " + start + " " + (start + 1) + " t2 0")
                .chains()
                .get(0);
        assertEquals(List.of(reaction, age), List.of(latency.reactionTicks(), latency.ageTicks()));
    }
}
