package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertSilentOn;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.hms.importers.Imports.verdict;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an Amalthea model says of order, placement and latency. */
class AmaltheaRulesTest {
    static final String PIPELINE = """
            <tasks name="Sense" stimuli="p?type=PeriodicStimulus" preemption="non_preemptive">
              <activityGraph><items xsi:type="am:RunnableCall" runnable="read?type=Runnable"/>
              <items xsi:type="am:InterProcessTrigger" stimulus="go?type=InterProcessStimulus"/></activityGraph></tasks>
            <tasks name="Act" stimuli="go?type=InterProcessStimulus" preemption="preemptive">
              <activityGraph><items xsi:type="am:RunnableCall" runnable="write?type=Runnable"/>
              <items xsi:type="am:RunnableCall" runnable="plan?type=Runnable"/></activityGraph></tasks>
            """;
    static final String CHAIN = """
            <eventModel>
              <events xsi:type="am:RunnableEvent" name="in" eventType="start" entity="read?type=Runnable"/>
              <events xsi:type="am:RunnableEvent" name="mid" eventType="terminate" entity="write?type=Runnable"/>
              <events xsi:type="am:ProcessEvent" name="out" eventType="terminate" entity="Act?type=Task"/>
            </eventModel>
            <constraintsModel>
              <eventChains name="flow" stimulus="in?type=RunnableEvent" response="out?type=ProcessEvent" itemType="sequence">
                <items xsi:type="am:EventChainReference" eventChain="first?type=EventChain"/>
                <items xsi:type="am:EventChainContainer"><eventChain stimulus="mid?type=RunnableEvent" response="out?type=ProcessEvent"/></items>
              </eventChains>
              <eventChains name="first" stimulus="in?type=RunnableEvent" response="mid?type=RunnableEvent"/>
              <timingConstraints xsi:type="am:EventChainLatencyConstraint" scope="flow?type=EventChain" type="Reaction"><maximum value="15" unit="ms"/></timingConstraints>
              <timingConstraints xsi:type="am:EventChainLatencyConstraint" scope="flow?type=EventChain" type="Age"><maximum value="4" unit="ms"/></timingConstraints>
            </constraintsModel>
            """;
    private static final String RUNNABLE = """
            <runnables name="%s"><activityGraph>%s
              <items xsi:type="am:Ticks"><default xsi:type="am:DiscreteValueConstant" value="1000"/></items></activityGraph></runnables>
            """;
    private static final String LOCK =
            "<items xsi:type=\"am:SemaphoreAccess\" semaphore=\"bus?type=Semaphore\" accessEnum=\"%s\"/>";
    private static final String STIMULI = """
            <stimuliModel>
              <stimuli xsi:type="am:PeriodicStimulus" name="p"><recurrence value="10" unit="ms"/></stimuli>
              <stimuli xsi:type="am:InterProcessStimulus" name="go"/>
              <stimuli xsi:type="am:PeriodicBurstStimulus" name="burst" occurrenceCount="3">
                <recurrence value="10" unit="ms"/><burstLength value="9" unit="ms"/><occurrenceMinDistance value="4" unit="ms"/></stimuli>
              <stimuli xsi:type="am:PeriodicSyntheticStimulus" name="twice">
                <recurrence value="10" unit="ms"/><occurrenceTimes value="0" unit="ms"/><occurrenceTimes value="3" unit="ms"/></stimuli>
            </stimuliModel>
            """;

    private static String text(String tasks, String rest) {
        return "<swModel>" + tasks + RUNNABLE.formatted("read", LOCK.formatted("request") + LOCK.formatted("release"))
                + RUNNABLE.formatted("write", LOCK.formatted("exclusive")) + RUNNABLE.formatted("plan", "")
                + "</swModel>"
                + AmaltheaTest.HARDWARE + STIMULI + rest;
    }

    static Source model(String tasks, String rest) {
        return AmaltheaTest.model("m", text(tasks, rest));
    }

    private static String task(String stimuli, String items) {
        return "<tasks name=\"T\" stimuli=\"" + stimuli + "\"><activityGraph>" + items + "</activityGraph></tasks>";
    }

    private static String call(String counter) {
        return "<items xsi:type=\"am:RunnableCall\" runnable=\"plan?type=Runnable\">" + counter + "</items>";
    }

    @Test
    void keepsTriggersSemaphoresPreemptionAndChains() throws ImportException {
        ImportResult result = run("", model(PIPELINE, CHAIN));
        assertEquals(
                List.of(
                        "resource bus",
                        "task Sense wcet 1 us at 1000 MHz period 10 ms nonpreemptive uses bus",
                        "task Act wcet 2 us at 1000 MHz period 10 ms uses bus after Sense",
                        "chain flow Sense -> Act reaction 15 ms age 4 ms"),
                lines(result, "resource", "task", "chain"));
        assertSilentOn(result, "not read");
        assertEquals("FEASIBLE", verdict(result).name());
    }

    @Test
    void aChainThatGoesBackWithinATaskWaitsForItsNextJob() throws ImportException {
        String back = CHAIN.replace("entity=\"write?", "entity=\"plan?")
                .replace("am:ProcessEvent", "am:RunnableEvent")
                .replace("type=ProcessEvent", "type=RunnableEvent")
                .replace("Act?type=Task", "write?type=Runnable");
        assertEquals(
                List.of("chain flow Sense -> Act -> Act reaction 15 ms age 4 ms"),
                lines(run("", model(PIPELINE, back)), "chain"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            itemType="sequence"           | itemType="parallel"                                        | it has parallel paths
            eventChain="first?            | eventChain="flow?                                          | it contains itself
            <maximum value="4" unit="ms"/> | <minimum value="1" unit="ms"/>                            | 'minimum' is left out
            type="Age"                    | type="Other"                                               | 'EventChainLatencyConstraint' is left out
            </constraintsModel>           | <affinityConstraints xsi:type="am:ProcessSeparationConstraint"/></constraintsModel> | 'ProcessSeparationConstraint' is left out
            </constraintsModel>           | </constraintsModel><osModel><osOverheads name="o"/></osModel> | overheads are left out
            </constraintsModel>           | </constraintsModel><mappingModel><runnableAllocation entity="x"/></mappingModel> | 'runnableAllocation' is left out
            name="Sense"                  | name="Sense" budget="3"                                    | Attribute 'budget' of 'tasks' is not read
            name="go"/>                   | name="go"><counter prescaler="2"/></stimuli>               | 'counter' is left out
            name="p">                     | name="p"><minDistance value="1" unit="ms"/>                | 'minDistance' is left out
            accessEnum="release"          | accessEnum="request"                                       | only requests or only releases 'bus'
            "am:SemaphoreAccess"          | "am:AnythingNew"                                           | 'AnythingNew' is left out
            <recurrence value="10" unit="ms"/></stimuli> | <recurrence value="10" unit="ms"/><recurrence value="1" unit="ms"/></stimuli> | 'recurrence' is left out
            """)
    void namesWhateverItDoesNotKeep(String from, String to, String warning) throws ImportException {
        assertWarns(run("", AmaltheaTest.model("m", text(PIPELINE, CHAIN).replace(from, to))), warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            C1       | only on small core 1 | false
            C0 C1    | only on small        | false
            C0 C1 C2 | ''                   | false
            C1 C2    | only on large        | true
            """)
    void keepsATaskOnItsCores(String cores, String placement, boolean narrowed) throws ImportException {
        String units = cores.replaceAll("(C\\d)", "$1?type=ProcessingUnit");
        for (String mapping : List.of(
                "<taskAllocation task=\"T?type=Task\" affinity=\"" + units + "\"/>",
                "<taskAllocation task=\"T?type=Task\" scheduler=\"s?type=TaskScheduler\"/>"
                        + "<schedulerAllocation scheduler=\"s?type=TaskScheduler\" responsibility=\"" + units
                        + "\"/>")) {
            ImportResult result = run(
                    "",
                    model(task("p?type=PeriodicStimulus", call("")), "<mappingModel>" + mapping + "</mappingModel>"));
            assertEquals(List.of(("task T wcet 1 us at 1000 MHz period 10 ms " + placement).strip()), tasks(result));
            assertEquals(narrowed, result.text().contains("is kept 'only on"));
        }
    }

    @Test
    void countsTheWorstActivationWhereCallsTakeTurns() throws ImportException {
        String turns = call("<counter prescaler=\"2\"/>")
                + call("<counter prescaler=\"4\" offset=\"1\"/>")
                + call("<counter prescaler=\"3\"/>");
        assertEquals(
                List.of("task T wcet 2 us at 1000 MHz period 10 ms"),
                tasks(run("", model(task("p?type=PeriodicStimulus", turns), ""))));
        String branch = "<items xsi:type=\"am:Switch\"><entries>" + turns + "</entries></items>";
        assertEquals(
                List.of("task T wcet 3 us at 1000 MHz period 10 ms"),
                tasks(run("", model(task("p?type=PeriodicStimulus", branch), ""))));
    }

    @Test
    void neverRunsOneTasksActivationsAtOnce() throws ImportException {
        assertEquals(
                List.of(
                        "task T wcet 1 us at 1000 MHz period 10 ms uses T_itself",
                        "task T_2 wcet 1 us at 1000 MHz period 10 ms offset 3 ms uses T_itself"),
                tasks(run("", model(task("twice?type=PeriodicSyntheticStimulus", call("")), ""))));
        assertEquals(
                List.of(
                        "task T wcet 1 us at 1000 MHz period 10 ms only on large core 0",
                        "sporadic T_2 wcet 1 us at 1000 MHz gap 1 ms deadline 1 ms only on large core 0"),
                tasks(run("", model(task("p?type=PeriodicStimulus burst?type=PeriodicBurstStimulus", call("")), ""))));
    }

    @Test
    void saysWhatASporadicTaskCannotKeep() throws ImportException {
        ImportResult result =
                run("", model(PIPELINE.replace("p?type=PeriodicStimulus", "burst?type=PeriodicBurstStimulus"), CHAIN));
        assertEquals(List.of("sporadic Sense wcet 1 us at 1000 MHz gap 1 ms deadline 1 ms"), tasks(result));
        assertWarns(result, "'uses bus', 'nonpreemptive' is left out");
        assertWarns(result, "'Act' is left out");
        assertWarns(result, "'flow' is left out");
    }

    @Test
    void namesTheRealCauseOfACoreWithoutAFrequency() {
        String text = text(
                PIPELINE,
                "<mappingModel><taskAllocation task=\"Act?type=Task\" affinity=\"C2?type=ProcessingUnit\"/></mappingModel>");
        assertRefused(
                "'C2' names no frequency domain",
                "",
                AmaltheaTest.model("m", text.replace(" frequencyDomain=\"Fast?type=FrequencyDomain\"", "")));
        assertRefused(
                "'Fast', which has no default value",
                "",
                AmaltheaTest.model("m", text.replace("<defaultValue value=\"1.0\" unit=\"GHz\"/>", "")));
        assertRefused(
                "as a 'SingleStimulus'",
                "",
                AmaltheaTest.model("m", text.replace("p?type=PeriodicStimulus", "p?type=SingleStimulus")));
    }
}
