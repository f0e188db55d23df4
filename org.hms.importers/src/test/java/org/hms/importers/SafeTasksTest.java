package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertResolved;
import static org.hms.importers.Imports.assertUnresolved;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.fault;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.hms.importers.Imports.verdict;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.hms.scheduler.model.Analysis.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With default options, tasks are imported no laxer than their file, or with an unresolved point. */
class SafeTasksTest {
    private static ImportResult table(String text) throws ImportException {
        return run("--time-unit ms --platform P", file("t.csv", text.replace('~', '\n')));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            aperiodic-with-gap.csv    | task control wcet 50 ms period 100 ms deadline 100 ms; sporadic brake wcet 6 ms gap 10 ms deadline 10 ms
            named-sum.csv             | task scale wcet 3 ms period 10 ms; task sum wcet 6 ms period 10 ms; task emit wcet 3 ms period 10 ms
            rate-jitter.csv           | task sensor wcet 4 ms rate 100 Hz deadline 7 ms offset 3 ms
            rule-columns.csv          | task brake wcet 3 ms period 10 ms deadline 4 ms nonpreemptive uses spi; task log wcet 3 ms period 10 ms deadline 10 ms nonpreemptive uses spi
            readme-table.md           | task Heater wcet 4 ms period 200 ms deadline 150 ms; task Probe wcet 9 ms period 500 ms deadline 400 ms; task Panel wcet 30 ms period 1000 ms deadline 1000 ms
            merged-deadline.xlsx      | task left wcet 3 ms period 20 ms deadline 5 ms; task right wcet 3 ms period 20 ms deadline 5 ms
            interrupt-type.csv        | interrupt can_rx wcet 1 ms gap 10 ms deadline 2 ms; task control wcet 4 ms period 10 ms deadline 10 ms
            minus-one.csv             | task pump wcet 3 ms period 40 ms deadline 25 ms; sporadic alarm wcet 1 ms gap 50 ms deadline 10 ms
            max-heading.csv           | task pump wcet 3 ms period 40 ms; task valve wcet 5 ms period 100 ms
            iso-date.xlsx             | task a wcet 1 ms period 10 ms deadline 5 ms
            no-styles.xlsx            | task gyro_read wcet 120.5 us period 2.5 ms deadline 2 ms; task fuse wcet 1400 us period 10 ms deadline 8 ms; task planner wcet 12500 us period 100 ms deadline 100 ms; task logger wcet 300 us period 1000 ms deadline 500 ms
            wait-signal.json          | task producer wcet 3000 us period 10000 us uses m; task consumer wcet 6000 us period 10000 us uses m after producer
            suspend-string.json       | task a wcet 1000 us period 10000 us; task b wcet 5000 us period 10000 us after a
            dl-ignored-by-policy.json | task ctl wcet 6000 us period 10000 us
            custom-slice.json         | task t wcet 1000 us period 10000 us
            phases-with-sleep.json    | task worker_0 wcet 8000 us period 10000 us; task worker_1 wcet 8000 us period 10000 us
            phase-loop.json           | task t wcet 1000 us period 10000 us
            two-timers.json           | task t wcet 4000 us period 10000 us
            loop-zero.json            | task t wcet 8000 us period 10000 us
            legacy.json               | task a wcet 2000 us period 10000 us deadline 8000 us; task b wcet 500 us period 5000 us
            rtapp-in-fence.json       | task audio_0 wcet 1250 us period 10000 us; task audio_1 wcet 1250 us period 10000 us; task video wcet 4000 us period 40000 us offset 2000 us; task control wcet 500 us period 5000 us deadline 4000 us
            jitter.amxmi              | task ctl wcet 8000 us at 100 MHz period 10 ms deadline 6 ms offset 4 ms
            unused-unit.amxmi         | task ctl wcet 1000 us at 100 MHz period 10 ms
            """)
    void writesWhatTheFileSays(String name, String tasks) throws Exception {
        ImportResult result = run("", fault(name));
        assertEquals(List.of(tasks.split("; ")), tasks(result));
        assertResolved(result);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "aperiodic-with-gap.csv",
                "named-sum.csv",
                "affinity-range.csv",
                "phases-with-sleep.json",
                "jitter.amxmi"
            })
    void anOverloadStaysOne(String name) throws Exception {
        Source board = file("one.csv", "MHz,mW\n1000,500");
        assertEquals(
                Verdict.INFEASIBLE,
                verdict(name.endsWith("amxmi") ? run("", fault(name)) : run("", fault(name), board)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            wcet-unknown.csv               | Task 'vision' is left out: it has no execution time above zero. (wcet-unknown.csv, line 3)
            affinity-range.csv             | The CPUs of task 'a' are left out
            sporadic-after.csv             | 'after sample' is left out
            marked-up.md                   | 'fault' is left out: it has no period
            deadline-from-period-start.csv | --deadline-from period
            """)
    void marksWhatItCannotSay(String name, String point) throws Exception {
        assertUnresolved(run("--platform P", fault(name)), point);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Task,WCET,Period~a,1,10~b,,10                      | 'b' is left out
            Task,WCET,Period~a,1,10~b                          | 'b' is left out
            Task,WCET,Period,Deadline~a,1,10,TBD               | The 'Deadline' of task 'a' is not known
            Task,WCET,Period,Deadline~a,1,10,~b,1,,5           | no arrival with a deadline
            Task,WCET,Period,B~a,1,10,2                        | Column 'B'
            Task,WCET,Period,Hold (us)~a,1,10,2                | Column 'Hold (us)'
            Task,WCET,Period,Min spacing~a,1,10,2              | Column 'Min spacing'
            Task,WCET,Period,Feeds~a,1,10,b~b,1,10,            | Column 'Feeds'
            Task,WCET,Period,Mutex ID~a,1,10,4                   | Column 'Mutex ID'
            Task,WCET,ACET,Period~a,1,2,10                     | takes longer than its wcet
            Task,WCET,Period,Excludes~a,1,10,radio             | Column 'Excludes'
            Task,WCET,Period,Core~a,1,10,0x3                   | The core '0x3'
            Task,WCET,Period,Gap~a,1,10,5                      | a gap that is shorter
            Task,WCET,Period,Rate (Hz)~a,1,10,200              | but a rate of 200 Hz
            Task,Type,WCET,Period~a,on demand,1,10             | 'on demand'
            Task,Type,WCET,Period,Mutex~a,sporadic,1,10,spi    | 'uses spi'
            Task,WCET,Period,Release jitter~a,1,10,10          | no time before the deadline
            Task,WCET,Period,Offset,After~a,1,10,5,~b,1,10,0,a | is released before 'a'
            Task,WCET,Period,After~a,?,10,~b,1,10,a            | comes after 'a', which is left out
            z,1,10~Task,WCET,Period~a,1,10                     | stands above the header
            """)
    void marksEachRowCellAndColumnThatCouldMatter(String text, String point) throws ImportException {
        assertUnresolved(table(text), point);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Task,WCET,Period,Priority,Notes,Stack (kB),CPU %,BCET (ms),Owner~a,1,10,3,old,4,10,0.5,Kim | task a wcet 1 ms period 10 ms
            Task,WCET,Period~a,1,10~Total,1,                             | task a wcet 1 ms period 10 ms
            Task,Cost avg,Cost max,Period~a,1,2,10                       | task a wcet 2 ms typical 1 ms period 10 ms
            Task,rate/hz,max/us,avg/us~a,100,20,5                        | task a wcet 20 us typical 5 us rate 100 Hz
            Task,Cycles,Cycles (average),Period~a,800,200,10             | task a cycles 800 typical 25 % period 10 ms
            Task,WCET,Period,After,Wait after~a,1,10,,~b,1,10,a,3        | task b wcet 1 ms period 10 ms after a waits 3 ms
            Task,WCET (us) @ 96 MHz,Period~a,40,10                       | task a wcet 40 us at 96 MHz period 10 ms
            Task,Type,WCET,Rate (Hz)~a,sporadic,1,3                      | sporadic a wcet 1 ms gap 333.333333 ms deadline 333.333333 ms
            Task,WCET,Gap,Release jitter~a,1,10,2                        | sporadic a wcet 1 ms gap 8 ms deadline 8 ms
            Task,WCET,Period,Jitter~a,1,10,2                             | task a wcet 1 ms period 10 ms deadline 8 ms offset 2 ms start jitter 2 ms
            Task,WCET,Period,Release jitter,After~a,1,10,2,~b,1,10,,a    | task b wcet 1 ms period 10 ms deadline 8 ms offset 2 ms after a
            """)
    void leavesNothingUnresolvedThatItCanSayOrThatIsHarmless(String text, String last) throws ImportException {
        ImportResult result = table(text);
        assertEquals(last, tasks(result).get(tasks(result).size() - 1));
        assertResolved(result);
    }

    @Test
    void countsDeadlinesFromWhereItIsTold() throws Exception {
        Source table = fault("deadline-from-period-start.csv");
        assertEquals(
                "task send wcet 100 us period 4000 us deadline 2000 us offset 2000 us",
                tasks(run("--deadline-from period", table)).get(2));
        ImportResult result = run("--deadline-from release", table);
        assertEquals(
                "task send wcet 100 us period 4000 us deadline 4000 us offset 2000 us",
                tasks(result).get(2));
        assertResolved(result);
    }

    @Test
    void readsMarkdownWithoutItsMarkup() throws Exception {
        assertEquals(
                List.of(
                        "task lift wcet 800 us rate 100 Hz deadline 10 ms core 0",
                        "task leds wcet 1.2 ms rate 50 Hz deadline 20 ms core 1"),
                tasks(run("--platform P", fault("marked-up.md"))));
        assertUnresolved(table("|Task|WCET|Period|~|-|-|-|~|a|1|10|~~|Task|Core|~|-|-|~|a|1|"), "The table on line 5");
    }

    @Test
    void refusesAFailedLookup() throws Exception {
        assertEquals(
                2,
                assertRefused("'#N/A' in column 'Deadline (ms)'", "", fault("error-na.xlsx"))
                        .line());
    }

    @Test
    void namesWhatIsOddInAnAmaltheaModel() throws Exception {
        ImportResult chain = run("", fault("chain-ends-disagree.amxmi"));
        assertEquals(List.of(), lines(chain, "chain"));
        assertWarns(chain, "do not start at its stimulus");
        assertWarns(run("", fault("either-task.amxmi")), "'pick' triggers tasks in branches that exclude each other");
        assertWarns(run("", fault("unused-unit.amxmi")), "'imager' is left out");
        assertRefused("No task has ticks", "", fault("no-ticks.amxmi"));
    }

    @Test
    void anEarlyReleaseBringsTheDeadlineForward() throws Exception {
        String text = fault("jitter.amxmi").text();
        assertEquals(
                List.of("task ctl wcet 8000 us at 100 MHz period 10 ms deadline 5 ms offset 4 ms"),
                tasks(run("", file("j.amxmi", text.replace("value=\"0\"", "value=\"-1\"")))));
        assertUnresolved(run("", file("j.amxmi", text.replaceAll("<upperBound[^>]*>", ""))), "release jitter");
    }

    @Test
    void anInterruptRoutineBecomesAnInterruptOnOneCore() throws Exception {
        String text = fault("chain-ends-disagree.amxmi")
                .text()
                .replaceFirst("<tasks (.*)</tasks>", "<isrs $1</isrs>")
                .replace("a?type=Task", "a?type=ISR");
        assertEquals(
                "interrupt a wcet 1000 us at 100 MHz gap 10 ms deadline 10 ms only on cpu core 0",
                tasks(run("", file("m.amxmi", text))).get(2));
        assertEquals(
                "interrupt can_rx wcet 1 ms at 4400 MHz gap 10 ms deadline 2 ms only on a53 core 0",
                tasks(run("", fault("interrupt-type.csv"), DeviceTreeTest.board()))
                        .get(0));
    }
}
