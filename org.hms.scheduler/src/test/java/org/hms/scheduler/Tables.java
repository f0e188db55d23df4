package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** Reads slices and sleeps from short text, and has the verifier judge them. */
public final class Tables {
    private Tables() {}

    private static Stream<String[]> rows(String text) {
        return Arrays.stream(text.split(";"))
                .filter(row -> !row.isBlank())
                .map(row -> row.trim().split(" +"));
    }

    /** Takes rows of "cluster core start end task job [MHz]" between semicolons. The default is 1000 MHz. */
    public static List<Slice> slices(String text) {
        return rows(text)
                .map(cell -> new Slice(
                        cell[0],
                        Integer.parseInt(cell[1]),
                        Long.parseLong(cell[2]),
                        Long.parseLong(cell[3]),
                        cell[4],
                        Integer.parseInt(cell[5]),
                        Systems.mhz(cell.length > 6 ? Long.parseLong(cell[6]) : 1000)))
                .toList();
    }

    /** Takes rows of "cluster core start end state". The core of a cluster's own sleep is "-". */
    public static List<Sleep> sleeps(String text) {
        return rows(text)
                .map(cell -> new Sleep(
                        cell[0],
                        cell[1].equals("-") ? null : Integer.valueOf(cell[1]),
                        Long.parseLong(cell[2]),
                        Long.parseLong(cell[3]),
                        cell[4]))
                .toList();
    }

    /** The energy of slices that must be valid, with sleeps in their gaps. */
    public static double energy(Specification specification, List<Slice> slices) {
        Audit verification = Verifier.measure(specification, slices, SleepPlan.of(specification, slices));
        assertEquals(List.of(), verification.violations(), specification::toString);
        return verification.energy();
    }

    /** Takes "valid", or words from a violation. */
    public static void assertVerdict(String expected, Audit audit) {
        List<String> violations = audit.violations();
        assertTrue(
                expected.equals("valid")
                        ? violations.isEmpty()
                        : String.join(" ", violations).contains(expected),
                violations::toString);
    }
}
