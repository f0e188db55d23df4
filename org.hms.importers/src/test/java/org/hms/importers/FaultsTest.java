package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertSilentOn;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.fault;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.hms.importers.Imports.verdict;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.importers.input.Formats;
import org.hms.scheduler.model.Analysis.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small files that are easy to misread, or to refuse for a wrong reason. */
class FaultsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            two-ecus.amxmi          | INFEASIBLE | task a wcet 6000 us at 100 MHz period 10 ms pinned
            same-name-stimuli.amxmi | INFEASIBLE | task T wcet 5000 us at 1000 MHz period 1 ms
            two-stimuli.amxmi       | INFEASIBLE | task T_2 wcet 8000 us at 1000 MHz period 10 ms uses T_itself
            prescaler.amxmi         | FEASIBLE   | task T wcet 6000 us at 1000 MHz period 10 ms
            same-name-domains.amxmi | FEASIBLE   | task T wcet 5000 us at 1000 MHz period 10 ms
            namespace.amxmi         | FEASIBLE   | task T wcet 1 us at 1000 MHz period 10 ms
            burst.amxmi             | FEASIBLE   | sporadic B wcet 1 us at 1000 MHz gap 1 ms deadline 1 ms
            burst.amxmi             | FEASIBLE   | sporadic C wcet 1 us at 1000 MHz gap 5 ms deadline 5 ms
            simso-penalty.xml       | FEASIBLE   | migration 2 ms
            rt-app.json             | FEASIBLE   | task t0 wcet 1000 us period 10000 us
            """)
    void givesTheModelThatTheFileMeans(String name, Verdict verdict, String line) throws Exception {
        ImportResult result = run("", fault(name));
        assertTrue(lines(result, "task", "sporadic", "migration").contains(line), result.text());
        assertEquals(verdict, verdict(result));
    }

    @Test
    void namesATreesVariantsAndKeepsADisabledCore() throws Exception {
        ImportResult plain = run("", fault("named-volt.dtb"));
        assertEquals(
                List.of("cores 2", "level 1000 MHz 64 mW 0.8 V", "level 1500 MHz 150 mW 1 V"),
                lines(plain, "cores", "level"));
        assertWarns(plain, "variants 'slow'");
        assertWarns(plain, "'cpu@1' is 'disabled'");
        assertEquals(
                List.of("level 1000 MHz 100 mW 1 V", "level 1500 MHz 900 mW 1 V"),
                lines(run("--variant slow", fault("named-volt.dtb")), "level"));
        assertRefused("It has 'slow'", "--variant fast", fault("named-volt.dtb"));
    }

    @Test
    void asksWhichOfTwoLettersIsMeant() throws Exception {
        assertRefused("Two columns could be the period: 't', 'p'", "--time-unit ms", fault("t-and-p.dat"));
        assertRefused("Two columns could be the wcet", "--time-unit ms", file("t.csv", "C,E,T\n1,2,10"));
        assertEquals(
                "task sense wcet 1 ms period 5 ms deadline 5 ms offset 2 ms",
                tasks(run("--time-unit ms --columns name,offset,wcet,deadline,period", fault("t-and-p.dat")))
                        .get(0));
        assertEquals(
                List.of("task t1 wcet 1 ms period 10 ms deadline 10 ms"),
                tasks(run("--time-unit ms", file("t.csv", "C,T,D,P\n1,10,10,3"))));
    }

    @Test
    void skipsSettingsAboveATableWhoseColumnsAreNamed() throws Exception {
        assertEquals(
                List.of(
                        "task sense wcet 1 ms period 5 ms deadline 5 ms",
                        "task plan wcet 2 ms period 10 ms deadline 10 ms"),
                tasks(run(
                        "--time-unit ms --columns name,offset,wcet,deadline,period",
                        fault("settings-above-table.dat"))));
        assertWarns(run("--time-unit ms", file("t.csv", "a,1,10\nTask,WCET,Period\nb,1,10")), "Line 1 is left out");
    }

    @Test
    void neverJoinsTwoClustersIntoOneCurve() throws Exception {
        assertRefused("--columns", "", fault("unknown-cluster-column.csv"));
        assertRefused("'kind' sorts the rows", "", file("p.csv", "kind,MHz,mW\na,1,1\na,2,3\nb,3,9\nb,4,20"));
        assertEquals(
                List.of("cluster big {", "cluster little {"),
                lines(run("--columns cluster,frequency,-,power,-", fault("unknown-cluster-column.csv")), "cluster"));
    }

    @Test
    void neverMakesTwoClustersOfASlip() throws Exception {
        ImportResult result = run("", fault("cluster-typo.csv"));
        assertEquals(List.of("cores 4", "cores 2"), lines(result, "cores"));
        assertWarns(result, "'little' is taken for cluster 'little.'");
        assertWarns(run("", file("p.csv", "Cluster,MHz,mW\nlittle,1,1\nlitle,2,3")), "If one is a slip");
        assertSilentOn(run("", file("p.csv", "Cluster,MHz,mW\ncpu0,1,1\ncpu4,2,3")), "slip");
    }

    @Test
    void countsWarningsOfAKind() throws Exception {
        String rows =
                IntStream.range(0, 2000).mapToObj(i -> "t" + i + ",0,10\n").collect(Collectors.joining());
        ImportResult result = run("--time-unit ms --platform P", file("t.csv", "Task,WCET,Period\na,1,10\n" + rows));
        assertEquals(51, result.warnings().size());
        assertWarns(result, "The same holds for 1,949 more, up to line 2002.");
    }

    /** The limits that JDK 25 has unasked. */
    @Test
    void readsManyEntitiesWhateverTheJdksLimits() throws Exception {
        String big = SimsoTest.SIMULATION.replace("Alarm", "&quot;".repeat(120_000));
        List<String> limits = List.of("jdk.xml.maxGeneralEntitySizeLimit", "jdk.xml.totalEntitySizeLimit");
        limits.forEach(limit -> System.setProperty(limit, "100000"));
        try {
            assertEquals(3, tasks(run("", file("big.xml", big))).size());
        } finally {
            limits.forEach(System::clearProperty);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            OIL_VERSION = "2.5";~CPU ecu {~  TASK a { PRIORITY = 1; };~};      | an OSEK OIL file
            package Flight~public~  thread Control~  end Control;~end Flight;  | an AADL model
            tasks:~  - name: a~    wcet: 1~    period: 10                      | YAML
            [{"name": "a", "wcet": 1, "period": 10}]                           | JSON without rt-app's
            {"tasks": [{"name": "a", "wcet": 1}]}                              | JSON without rt-app's
            <AUTOSAR/>                                                         | 'AUTOSAR'
            """)
    void namesAFormatThatIsNotReadAndThoseThatAre(String text, String format) {
        assertTrue(assertRefused(format, "", file("input.txt", text.replace('~', '\n')))
                .getMessage()
                .contains(Formats.READ));
    }

    @Test
    void reportsWhatSimsoHasAndNoReaderAsksFor() throws Exception {
        String text = SimsoTest.SIMULATION.replace(
                "<processor speed=\"1\"/>", "<processor speed=\"1\" throttle=\"0.5\"/><bus delay=\"3\"/>");
        ImportResult result = run("", file("demo.xml", text));
        assertWarns(result, "Attribute 'throttle' of 'processor' is not read");
        assertWarns(result, "'bus' is left out");
        assertSilentOn(run("", file("demo.xml", SimsoTest.SIMULATION)), "not read");
    }

    @Test
    void keepsATaskThatFollowsAnotherInSimso() throws Exception {
        String text = SimsoTest.SIMULATION.replace(
                "name=\"Nothing\" task_type=\"Periodic\" WCET=\"0\"",
                "name=\"Next\" id=\"2\" task_type=\"APeriodic\" WCET=\"1\"");
        assertEquals(
                "task Next wcet 1 ms at 200 MHz period 4 ms deadline 10 ms offset 1 ms after Fast_loop",
                tasks(run("", file("demo.xml", text))).get(3));
    }
}
