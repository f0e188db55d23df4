package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.hms.importers.Imports.verdict;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TaskTableTest {
    private static final String MS = "--time-unit ms";

    private static Source table(String text) {
        return file("tasks.csv", text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Name,WCET (ms),Period (ms)\na,1.5,10\nb,2,2000",
                "Name;WCET [ms];Period [ms]\r\na;1,5;10\r\nb;2;2.000\r\n",
                "name\twcet_ms\tperiod_ms\ra\t1.5\t10\rb\t2\t2,000\r",
                "Period in ms|Task|Execution time/ms\n10|a|1.5\n2 000|b|2",
                "| Task | C | T |\n|---|---|---|\n| a | 1.5 ms | 10ms |\n| b | 2 ms | 2e3 ms |",
                "```csv\nTask,WCET (ms),Period (ms)\na,1.5,10\nb,2,2000\n```",
                "Task  Cost  Period\na     1.5ms 10ms\nb     2ms   2000ms",
                "sep=;\nEngine tasks, rev. 3;;\n\n;;\nTask Name ; WcetMs ; PeriodMs ;\n a ; 1,50 ; 10 ;\n;;\n b ; 2 ; 2000 ;",
                "Task,WCET,Period\n,ms,ms\na,\"1,5\",10\nb,2,2000",
                "Task,BCET (ms),WCRT (ms),WCET (ms),Period (ms),Deadline\na,1,9,1.5,10,n/a\nb,1,9,2,2000,-",
                "Task,Execution (best) (ms),Execution (worst) (ms),Period (ms)\na,1,1.5,10\nb,1,2,2000",
                "Task,WCET (min) [ms],WCET (max) [ms],Cycle [ms]\na,1,1.5,10\nb,1,2,2000",
                "Task,WCET,Period\n,ms,ms\na,1.5,10\nTask,WCET,Period\n,ms,ms\nb,2,2000",
                "# exported\nTask,WCET (ms),Period (ms)\na,1+0.5,10\n# c,1,1\nTask,WCET (ms),Period (ms)\nb,2,2*1000",
                "\uFEFFTask,WCET\u00A0(ms),Period (ms)\n\"a\",\u00A01.5,10\nb,2,2\u202F000\n\u001A",
            })
    void readsTablesAsPeopleSaveThem(String text) throws ImportException {
        assertEquals(
                List.of("task a wcet 1.5 ms period 10 ms", "task b wcet 2 ms period 2000 ms"),
                tasks(run("", table(text))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void readsEachEncoding(String encoding) throws ImportException {
        byte[] bytes = "Task;WCET (µs);Period (µs)\nRègle;5;100".getBytes(Charset.forName(encoding));
        ImportResult result = run("--platform P", new Source("t.csv", bytes));
        assertEquals(List.of("task Règle wcet 5 us period 100 us"), tasks(result));
        assertEquals(encoding.equals("windows-1252") ? 1 : 0, result.warnings().size());
    }

    @Test
    void takesAUnitFromTheCellThenTheHeaderThenTheOption() throws ImportException {
        assertEquals(
                List.of("task t1 wcet 5 ns period 2 s deadline 3 ms", "task t2 wcet 7 us period 1 s deadline 4 ms"),
                tasks(run(MS, table("WCET (us),Period (s),Deadline\n5 ns,2,3\n7,1,4"))));
    }

    @Test
    void readsEveryKindOfTask() throws ImportException {
        ImportResult result = run(MS, table("""
                Type,Name,Cost,Cycles,Period,Rate (Hz),Arrival,Deadline
                Periodic,p,1,,10,,2,8
                Periodic,r,,4000,,400,0,
                Sporadic,s,1,,20,,0,
                Aperiodic,j,2,,0,,5,7
                Aperiodic,soft,2,,0,,5,0
                Periodic,empty,n/a,,10,,0,
                """));
        assertEquals(
                List.of(
                        "task p wcet 1 ms period 10 ms deadline 8 ms offset 2 ms",
                        "task r cycles 4000 rate 400 Hz",
                        "sporadic s wcet 1 ms gap 20 ms deadline 20 ms",
                        "job j wcet 2 ms arrival 5 ms deadline 7 ms"),
                tasks(result));
        assertWarns(result, "'soft' is left out");
        assertWarns(result, "'empty' is left out");
        assertWarns(result, "placeholder");
    }

    @Test
    void saysWhatItTakesALongerHeadingFor() throws ImportException {
        ImportResult result =
                run(MS, table("Min execution,Measured WCET (us),Period T,Deadline misses,Deadline D\n1,5,10,3,8"));
        assertEquals(List.of("task t1 wcet 5 us period 10 ms deadline 8 ms"), tasks(result));
        assertWarns(result, "'Period T' is taken for the period");
        assertEquals(
                List.of("task a wcet 130 us rate 400 Hz"),
                tasks(run("", table("name,rate_hz,max_time_micros\na,400,130"))));
        assertEquals(List.of("task t1 wcet 2 ms period 9 ms"), tasks(run(MS, table("Old WCET,WCET,Period\n1,2,9"))));
        assertRefused("Several columns", MS, table("WCET big,WCET little,Period\n1,2,9"));
        assertRefused("worst-case execution time", MS, table("Average execution time,Period\n1,9"));
    }

    @Test
    void heedsWhatAHeadingSaysInBrackets() throws ImportException {
        assertEquals(
                List.of("job j wcet 1 ms arrival 5 ms deadline 7 ms"),
                tasks(run(MS, table("Job,C,Release,Deadline (absolute)\nj,1,5,12"))));
        ImportResult result = run("--platform P", table("WCET (A53) [us],Period (T) [ms]\n5,10"));
        assertEquals(List.of("task t1 wcet 5 us period 10 ms"), tasks(result));
        assertWarns(result, "'WCET (A53) [us]' is taken for the wcet");
        assertEquals(1, result.warnings().size());
    }

    @Test
    void saysWhichOfTwoTimingsItLeavesOut() throws ImportException {
        ImportResult result = run(MS, table("Task,WCET,Period,Rate (Hz),Gap\na,1,10,50,\nb,1,10,,5"));
        assertEquals(List.of("task a wcet 1 ms period 10 ms", "task b wcet 1 ms period 10 ms"), tasks(result));
        assertWarns(result, "The rate is left out");
        assertWarns(result, "'b' has a gap that is shorter");
    }

    @Test
    void keepsNamesDistinctThatDifferOnlyInTheirUnicodeForm() throws ImportException {
        assertEquals(
                List.of("task é wcet 1 ms period 10 ms", "task é_2 wcet 2 ms period 10 ms"),
                tasks(run(MS, table("Task,WCET,Period\né,1,10\ne\u0301,2,10"))));
    }

    @Test
    void saysWhichRowsItSetsAside() throws ImportException {
        ImportResult result = run(MS, table("Task,WCET,Period\n#1,1,10\n#old,2,20\nb,2,20\nTotal,3,30"));
        assertEquals(List.of("task t_1 wcet 1 ms period 10 ms", "task b wcet 2 ms period 20 ms"), tasks(result));
        assertWarns(result, "Line 3 is left out");
        assertWarns(result, "Line 5 is left out");
    }

    @Test
    void countsAnAbsoluteDeadlineFromTheRelease() throws ImportException {
        assertEquals(
                List.of("job j wcet 1 ms arrival 5 ms deadline 7 ms"),
                tasks(run(MS, table("Job,C,Release,Absolute deadline\nj,1,5,12"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Task,WCET,Period~a,1,10               |                | 2 | --time-unit
            0,1,5,5~0,2,8,8                       | --time-unit ms | 1 | --columns
            Task,BCET,WCRT,Period~a,1,2,10        | --time-unit ms | 1 | worst-case execution time
            Task,WCET,WCET,Period~a,1,2,10        | --time-unit ms | 1 | Several columns
            Task;WCET;Period~a;1,500;10           | --time-unit ms | 2 | --decimal
            Task;WCET;Period~a;1.500;10           | --time-unit ms | 2 | --decimal
            Task,WCET,Period~a,1,10~b,1,5,10      | --time-unit ms | 3 | 4 cells for 3 columns
            Task,WCET,Period~a,1,10~~b,fast,10    | --time-unit ms | 4 | is not a number
            Period,WCET~10,1~#DIV/0!,1            | --time-unit ms | 3 | is not a number
            Type,WCET,Period,D~Periodic,1,n/a,5   | --time-unit ms | 2 | has no period
            Task,WCET,Period~a,-2,10              | --time-unit ms | 2 | is negative
            Task,WCET,Period~a,1e999999,10        | --time-unit ms | 2 | is not a number
            Task,WCET,Period~a,2026-01-05,10      | --time-unit ms | 2 | is not a number
            Task,WCET,Period~a,1 MHz,10           | --time-unit ms | 2 | no unit of time
            Task,WCET,Period~"a,1,10              | --time-unit ms | 2 | quotation mark
            Cycles (millions),Period~4,10         | --time-unit ms | 1 | multiples or shares
            WCET (kcycles),Period~4,10            | --time-unit ms | 1 | multiples or shares
            WCET (us) [x100],Period~4,10          | --time-unit ms | 1 | multiples or shares
            WCET,Period (10 ms)~4,10              | --time-unit ms | 1 | multiples or shares
            WCET,Period,Deadline (%)~4,10,50      | --time-unit ms | 1 | multiples or shares
            Execution (typical) [ms],Period~1,10  | --time-unit ms | 1 | worst-case execution time
            Cycles (average),Period~1,10          | --time-unit ms | 1 | worst-case execution time
            Cycles (ms),Period~1,10               | --time-unit ms | 1 | worst-case execution time
            WCET,Period~1,10~Period,WCET~20,1     | --time-unit ms | 3 | other headings or units
            C (ms),T (ms)~1,10~C (us),T (us)~1,10 |                | 3 | other headings or units
            WCET,Period~ms,ms~1,10~us,ms~1,10     |                | 4 | other headings or units
            Task,WCET,Period~a,0,10               | --time-unit ms | 2 | no task to import
            """)
    void namesTheCauseAndTheLine(String text, String options, int line, String piece) {
        assertEquals(
                line,
                assertRefused(piece, options == null ? "" : options, table(text.replace('~', '\n')))
                        .line());
    }

    @Test
    void optionsSettleWhatTheFileLeavesOpen() throws ImportException {
        String ambiguous = "Task;WCET;Period\na;1,500;9000";
        assertEquals(
                List.of("task a wcet 1.5 ms period 9000 ms"), tasks(run(MS + " --decimal comma", table(ambiguous))));
        assertEquals(
                List.of("task a wcet 1500 ms period 9000 ms"), tasks(run(MS + " --decimal point", table(ambiguous))));
        ImportResult headless =
                run(MS + " --columns offset,wcet,-,period --platform Ecu --system Main", table("1,2,x,8\n0,3,y,9"));
        assertEquals(
                List.of(
                        "system Main on Ecu {",
                        "task t1 wcet 2 ms period 8 ms offset 1 ms",
                        "task t2 wcet 3 ms period 9 ms"),
                lines(headless, "platform", "system", "task"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--time-unit MHz",
                "--platform a-b",
                "--columns wcet,colour",
                "--decimal dot",
                "--encoding x",
                "--cores 0",
                "--voltage 1"
            })
    void refusesAnOptionThatMakesNoSense(String option) {
        Exception refusal = assertThrows(IllegalArgumentException.class, () -> run(option, table("")));
        assertTrue(refusal.getMessage().startsWith(option.split(" ")[0]));
    }

    @Test
    void makesForeignNamesValidDistinctAndHarmless() throws ImportException {
        ImportResult result = run(MS, file("my */ file\n.csv", """
                Task,WCET,Period,"Note\n} system Evil on P {"
                a b,1,90,
                a-b,1,90,
                a_b_2,1,90,
                10ms,1,90,
                task,1,90,
                "x */\n task evil wcet 1 s period 1 s \u2028",1,90,
                ***,1,90,
                """));
        assertEquals(
                List.of("a_b", "a_b_2", "a_b_2_2", "t_10ms", "task", "x_task_evil_wcet_1_s_period_1_s", "t"),
                tasks(result).stream().map(line -> line.split(" ")[1]).toList());
        assertEquals(
                1,
                lines(result, "system", "}").stream()
                        .filter(line -> line.startsWith("system"))
                        .count());
    }

    @Test
    void refusesWhatIsPastTheLimitsOrNoTable() {
        assertRefused("10,000 tasks", MS, table("WCET,Period\n" + "1,100000\n".repeat(10_001)));
        assertRefused("4 MiB", MS, table("x".repeat(5 << 20)));
        assertRefused("cut off or damaged", MS, table("PK\u0003\u0004"));
        assertRefused("empty", MS, table(""));
        assertRefused("a model already", MS, file("board.hms", "platform P {}"));
        assertRefused("dtc", MS, table("/dts-v1/;\n/ { };"));
    }

    @Test
    void readsPredecessorsCoresAndJitter() throws ImportException {
        Source linked = table("""
                ID;Task;WCET;Period;Depends on;Core;Start jitter;Release jitter
                1;read gyro;1;10;;CPU 2;0;
                2;fuse;1;10;read gyro;0-1;0,5;
                3;act;1;10;1, fuse;a72;;2
                4;log;1;10;2 3;1,2;;
                """);
        ImportResult result = run(MS, linked, DeviceTreeTest.board());
        assertEquals(
                List.of(
                        "task read_gyro wcet 1 ms at 4400 MHz period 10 ms only on a72 core 0 start jitter 0 ms",
                        "task fuse wcet 1 ms at 4400 MHz period 10 ms only on a53 start jitter 0.5 ms after read_gyro",
                        "task act wcet 1 ms at 4400 MHz period 10 ms deadline 8 ms offset 2 ms only on a72 after read_gyro after fuse",
                        "task log wcet 1 ms at 4400 MHz period 10 ms deadline 8 ms offset 2 ms only on a53 core 1 after fuse after act"),
                tasks(result));
        assertWarns(result, "'log' is kept 'only on a53 core 1'");
    }

    @Test
    void placesTasksOnAPlaceholderOrAPlatformElsewhere() throws ImportException {
        assertEquals(
                List.of("cores 3", "task a wcet 1 ms period 10 ms only on cpu core 2"),
                lines(run(MS, table("Task,WCET,Period,CPU\na,1,10,2.0")), "cores", "task"));
        assertEquals(
                List.of("task a wcet 1 ms period 10 ms core 2", "task b wcet 1 ms period 10 ms only on big"),
                tasks(run(MS + " --platform P", table("Task,WCET,Period,CPU\na,1,10,2\nb,1,10,big"))));
        assertEquals(
                List.of("task a wcet 1 ms period 10 ms"), tasks(run(MS, table("Task,WCET,Period,CPU %\na,1,10,10"))));
        assertWarns(run(MS, table("Task,WCET,Period,Jitter\na,1,10,2")), "call it 'Release jitter'");
        assertEquals(
                3,
                assertRefused("names 'c'", MS, table("Task,WCET,Period,After\na,1,10,\nb,1,10,a c"))
                        .line());
        assertEquals(
                "INFEASIBLE",
                verdict(run(MS, table("Task,WCET,Period,After\na,1,10,b\nb,1,10,a")))
                        .name());
    }
}
