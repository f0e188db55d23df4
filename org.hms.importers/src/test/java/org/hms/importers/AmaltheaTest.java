package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.file;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;

class AmaltheaTest {
    static final String HARDWARE = """
            <hwModel>
              <definitions xsi:type="am:ProcessingUnitDefinition" name="Small" puType="CPU" features="Ops/Two?type=HwFeature"/>
              <definitions xsi:type="am:ProcessingUnitDefinition" name="Large" puType="CPU"/>
              <definitions xsi:type="am:ProcessingUnitDefinition" name="Shader" puType="GPU"/>
              <featureCategories name="Ops"><features name="Two" value="2.0"/></featureCategories>
              <structures name="Ecu"><structures name="Chip">
                <modules xsi:type="am:ProcessingUnit" name="C0" definition="Small?type=ProcessingUnitDefinition" frequencyDomain="Slow?type=FrequencyDomain"/>
                <modules xsi:type="am:ProcessingUnit" name="C1" definition="Small?type=ProcessingUnitDefinition" frequencyDomain="Slow?type=FrequencyDomain"/>
                <modules xsi:type="am:ProcessingUnit" name="C2" definition="Large?type=ProcessingUnitDefinition" frequencyDomain="Fast?type=FrequencyDomain"/>
                <modules xsi:type="am:ProcessingUnit" name="G" definition="Shader?type=ProcessingUnitDefinition" frequencyDomain="Fast?type=FrequencyDomain"/>
              </structures></structures>
              <domains name="Slow"><defaultValue value="500.0" unit="MHz"/></domains>
              <domains name="Fast"><defaultValue value="1.0" unit="GHz"/></domains>
            </hwModel>
            """;
    static final String SOFTWARE = """
            <swModel>
              <tasks name="Control loop" stimuli="Every+5?type=PeriodicStimulus">
                <activityGraph><items xsi:type="am:Group">
                  <items xsi:type="am:RunnableCall" runnable="Filter?type=Runnable"/>
                  <items xsi:type="am:ModeSwitch">
                    <entries><items xsi:type="am:RunnableCall" runnable="Filter?type=Runnable"/></entries>
                    <defaultEntry><items xsi:type="am:Ticks"><default xsi:type="am:DiscreteValueConstant" value="10"/></items></defaultEntry>
                  </items>
                </items></activityGraph>
              </tasks>
              <tasks name="Button">
                <stimuli xsi:type="am:RelativePeriodicStimulus" href="amlt:/#Press?type=RelativePeriodicStimulus"/>
                <callGraph><items xsi:type="am:ExecutionNeed">
                  <needs key="Ops"><value xsi:type="am:DiscreteValueConstant" value="6000"/></needs>
                </items></callGraph>
              </tasks>
              <tasks name="Render" stimuli="Every+5?type=PeriodicStimulus">
                <activityGraph><items xsi:type="am:RunnableCall" runnable="Filter?type=Runnable"/></activityGraph>
              </tasks>
              <runnables name="Filter"><activityGraph><items xsi:type="am:Ticks">
                <default xsi:type="am:DiscreteValueWeibullEstimatorsDistribution" lowerBound="1" upperBound="1000" average="15"/>
                <extended key="Small?type=ProcessingUnitDefinition"><value xsi:type="am:DiscreteValueStatistics" upperBound="3000"/></extended>
              </items></activityGraph></runnables>
            </swModel>
            """;
    static final String TIMING = """
            <stimuliModel>
              <stimuli xsi:type="am:PeriodicStimulus" name="Every 5">
                <offset value="250000" unit="ps"/><recurrence value="5" unit="ms"/>
              </stimuli>
              <stimuli xsi:type="am:RelativePeriodicStimulus" name="Press">
                <nextOccurrence xsi:type="am:TimeUniformDistribution"><lowerBound value="20" unit="ms"/></nextOccurrence>
              </stimuli>
            </stimuliModel>
            <constraintsModel>
              <requirements xsi:type="am:ProcessRequirement">
                <limit limitType="UpperLimit" metric="ResponseTime"><limitValue value="4" unit="ms"/></limit>
                <process xsi:type="am:Task" href="amlt:/#Control+loop?type=Task"/>
              </requirements>
            </constraintsModel>
            <mappingModel><taskAllocation task="Render?type=Task" affinity="G?type=ProcessingUnit"/></mappingModel>
            """;

    static Source model(String name, String parts) {
        return file(
                name + ".amxmi",
                "<am:Amalthea xmlns:am=\"http://app4mc.eclipse.org/amalthea/0.9.8\""
                        + " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n" + parts + "</am:Amalthea>");
    }

    @Test
    void takesTheWorstCaseOnEachTypeOfCore() throws ImportException {
        ImportResult result = run("", model("car", SOFTWARE + HARDWARE + TIMING));
        assertEquals(
                List.of(
                        "cluster large {",
                        "cores 1",
                        "level 1000 MHz 1000 mW",
                        "cluster small {",
                        "cores 2",
                        "level 500 MHz 1000 mW"),
                lines(result, "cluster", "cores", "level"));
        assertEquals(
                List.of(
                        "task Control_loop wcet 2 us at 1000 MHz typical 0.03 us period 5 ms deadline 4 ms offset 250 ns takes 12 us on small",
                        "sporadic Button wcet 3 us at 1000 MHz gap 20 ms deadline 20 ms only on small"),
                tasks(result));
        for (String piece : List.of("'G' is left out", "'Render' is left out", "placeholder")) {
            assertWarns(result, piece);
        }
    }

    @Test
    void joinsSplitFilesAndNamesWhatIsMissing() throws ImportException {
        ImportResult split = run("", model("car-hw", HARDWARE), model("car-sw", SOFTWARE), model("car-time", TIMING));
        ImportResult whole = run("", model("car", SOFTWARE + HARDWARE + TIMING));
        assertEquals(
                lines(whole, "system", "cluster", "task", "sporadic"),
                lines(split, "system", "cluster", "task", "sporadic"));
        assertRefused("'Every 5' is not among the stimuli", "", model("car-sw", SOFTWARE));
        assertRefused("already defined", "", model("a", SOFTWARE), model("b", SOFTWARE));
    }

    @Test
    void countsCyclesOnAnotherPlatform() throws ImportException {
        ImportResult result = run("", model("car", SOFTWARE + HARDWARE + TIMING), DeviceTreeTest.board());
        assertEquals(
                "task Control_loop cycles 6000 typical 1.5 % period 5 ms deadline 4 ms offset 250 ns",
                tasks(result).get(0));
        assertEquals(List.of("platform MyBoard {", "system Car on MyBoard {"), lines(result, "platform", "system"));
    }

    @Test
    void countsServerCallsAndNamesWhatElseItCannotSay() throws ImportException {
        String software = SOFTWARE.replace("am:RunnableCall\" runnable=", "am:SynchronousServerCall\" serverRunnable=")
                .replace("am:Group\"", "am:Group\" interruptible=\"false\"");
        String timing = TIMING.replace(
                "</constraintsModel>", "<timingConstraints xsi:type=\"am:DelayConstraint\"/></constraintsModel>");
        ImportResult result = run("", model("car", software + HARDWARE + timing));
        assertEquals(
                tasks(run("", model("car", SOFTWARE + HARDWARE + TIMING))).get(0) + " nonpreemptive",
                tasks(result).get(0));
        assertWarns(result, "server's runnable");
        assertWarns(result, "may not be interrupted");
        assertWarns(result, "'DelayConstraint' is left out");
    }

    @Test
    void refusesWhatHasNoWorstCase() {
        String rest = HARDWARE + TIMING;
        assertRefused("upperBound", "", model("car", SOFTWARE.replace(" upperBound=\"1000\"", "") + rest));
        assertRefused("while loop", "", model("car", SOFTWARE.replace("am:Group", "am:WhileLoop") + rest));
        String call = "<items xsi:type=\"am:RunnableCall\" runnable=\"Filter?type=Runnable\"/>";
        assertRefused(
                "calls itself",
                "",
                model(
                        "car",
                        SOFTWARE.replace("</activityGraph></runnables>", call + "</activityGraph></runnables>")
                                + rest));
        assertRefused("only runnables", "", model("car", "<swModel><runnables name=\"R\"/></swModel>"));
    }
}
