package org.hms.importers.amalthea;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.hms.importers.input.ImportException;
import org.hms.importers.xml.Unread;
import org.hms.importers.xml.Unread.Omission;
import org.hms.importers.xml.Xml;

/** What it means to leave out each part of an Amalthea model. Any part that is neither read nor listed here is unresolved. */
final class AmaltheaOmissions {
    /** By an element's type or name. */
    private static final Map<String, Omission> EXPLAINED = Map.of(
            "ChannelSend", Omission.unsafe("Channels are left out, with the order that they give to tasks."),
            "WaitEvent", Omission.unsafe("Waiting for events is left out, with the time spent waiting."),
            "runnableSequencingConstraints",
                    Omission.unsafe("Sequencing constraints are left out. Add 'after' where they span tasks."),
            "osOverheads", Omission.unsafe("The operating system's overheads are left out. See 'dispatch'."),
            "InterProcessTrigger", Omission.harmless("Triggers of tasks that are left out are left out too."),
            "counter", Omission.harmless("A stimulus's 'counter' is left out, so its task is counted every time."),
            "runnables", Omission.harmless("Runnables that no imported task calls are left out."),
            "accessElements", Omission.harmless("The paths to memory are left out."));

    /** Names, descriptions, data layout, what only an online scheduler uses, and what the worst case covers. */
    private static final Set<String> HARMLESS = Set.of(("@name @namespace @description @tags @xmi:id @xmi:version"
                    + " @xsi:type @xsi:schemaLocation @displayName @priority @multipleTaskActivationLimit @severity"
                    + " @ordered @callback @service @asilLevel @probability @occurrences @category @section @executingPU"
                    + " @activations @addressMappingType @featureType @features @powerDomain @clockGating"
                    + " @waitingBehaviour @minItemsCompleted"
                    + " namespace tags customProperties commonElements componentsModel configModel eventModel"
                    + " labels typeDefinitions sections modes modeLabels localLabels channels events activations size"
                    + " parameters arguments statistic condition executionCondition stimuli definitions domains features"
                    + " featureCategories ports connections Memory Cache caches ConnectionHandler memoryMapping"
                    + " physicalSectionMapping executingPU schedulingParameters schedulingAlgorithm schedulerDefinitions"
                    + " schedulingParameterDefinitions parameterExtensions interruptControllers semaphores ClearEvent")
            .split(" ", -1));

    private AmaltheaOmissions() {}

    /** Label accesses take time only in a model whose hardware says how much. */
    static void report(AmaltheaModel model, boolean accessesTakeTime) throws ImportException {
        model.all("stimuliModel");
        // A table takes the place of the schedulers, but not of whatever else an operating system is said to do.
        model.all("osModel", "operatingSystems", "taskSchedulers").forEach(Xml::dismiss);
        Map<String, Omission> explained = new HashMap<>(EXPLAINED);
        explained.put(
                "LabelAccess",
                accessesTakeTime
                        ? Omission.unsafe(
                                "Label accesses are left out, with the time that memory takes for them. Add it to each wcet.")
                        : Omission.harmless("Label accesses are left out. The model gives them no time."));
        for (Xml root : model.roots) {
            Unread.report(root, HARMLESS, explained);
        }
    }
}
