package org.hms.importers.amalthea;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hms.importers.draft.SystemDraft;
import org.hms.importers.draft.TaskDraft;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Quantity;
import org.hms.importers.xml.Xml;

/** Turns event chains into chains of the tasks in which their events occur, with their latency constraints. */
final class AmaltheaChains {
    private static final int MOST_SEGMENTS = 10_000;
    private static final int MAX_DEPTH = 100;

    private final AmaltheaModel model;
    private final SystemDraft system;
    private final Map<Xml, List<TaskDraft>> tasks;
    private final Map<Xml, AmaltheaActivity> activities;
    private final Set<Xml> segments = new HashSet<>();
    private int visited;

    /** Why a chain cannot be said in the language. */
    private static final class Inexpressible extends Exception {
        private static final long serialVersionUID = 1L;

        Inexpressible(String reason) {
            super(reason);
        }
    }

    AmaltheaChains(
            AmaltheaModel model,
            SystemDraft system,
            Map<Xml, List<TaskDraft>> tasks,
            Map<Xml, AmaltheaActivity> activities) {
        this.model = model;
        this.system = system;
        this.tasks = tasks;
        this.activities = activities;
    }

    void read() throws ImportException {
        Map<Xml, Map<String, Quantity>> bounds = bounds();
        List<Xml> chains = model.all("constraintsModel", "eventChains");
        for (Xml chain : chains) {
            for (Xml item : items(chain)) {
                segments.addAll(model.follow(item, "eventChain", "eventChains"));
            }
        }
        for (Xml chain : chains) {
            if (bounds.containsKey(chain) || !segments.contains(chain)) {
                add(chain, bounds.getOrDefault(chain, Map.of()));
            }
        }
    }

    private Map<Xml, Map<String, Quantity>> bounds() throws ImportException {
        Map<Xml, Map<String, Quantity>> bounds = new HashMap<>();
        for (Xml part : model.all("constraintsModel")) {
            for (Xml constraint : part.children) {
                String type = constraint.peek("type");
                if (constraint.type().equals("EventChainLatencyConstraint") && type.matches("Reaction|Age")) {
                    String keyword = constraint.read().get("type").toLowerCase(Locale.ROOT);
                    Optional<Quantity> most = AmaltheaModel.time(constraint.first("maximum"));
                    for (Xml chain : model.follow(constraint, "scope", "eventChains")) {
                        Map<String, Quantity> own =
                                bounds.computeIfAbsent(chain, key -> new TreeMap<>(Comparator.reverseOrder()));
                        most.ifPresent(limit -> own.merge(keyword, limit, Quantity::min));
                    }
                }
            }
        }
        return bounds;
    }

    private void add(Xml chain, Map<String, Quantity> bounds) throws ImportException {
        String label = "Event chain " + Foreign.quote(chain.get("name"));
        try {
            List<Xml> events = new ArrayList<>();
            visited = 0;
            flatten(chain, events, 0);
            List<String> limits = new ArrayList<>();
            bounds.forEach((keyword, limit) -> limits.add(keyword + " " + limit));
            system.addChain(chain.get("name"), steps(events), limits);
            chain.source.assumed(
                    1,
                    "A chain runs through whole tasks, which read at their start and write at their end. Its reaction"
                            + " includes the wait for the first task's next job.");
            if (bounds.containsKey("age") && !startsWithAJob(events.get(0))) {
                chain.source.unresolved(
                        chain.line,
                        label + " has its age counted from its first job's start, not from the activation.");
            }
        } catch (Inexpressible e) {
            chain.dismiss();
            if (bounds.isEmpty()) {
                chain.source.harmless(chain.line, label + " is left out: " + e.getMessage() + ".");
            } else {
                chain.source.unresolved(
                        chain.line, label + " is left out, with its latency limits: " + e.getMessage() + ".");
            }
        }
    }

    private static boolean startsWithAJob(Xml event) {
        return !event.type().equals("StimulusEvent") && !event.get("eventType").equals("activate");
    }

    /** Older models call a sequence's items segments. */
    private static List<Xml> items(Xml chain) {
        return Stream.concat(chain.all("items").stream(), chain.all("segments").stream())
                .toList();
    }

    private void flatten(Xml chain, List<Xml> events, int depth) throws ImportException, Inexpressible {
        if (depth > MAX_DEPTH || ++visited > MOST_SEGMENTS) {
            throw new Inexpressible("it contains itself, or over 10,000 segments");
        }
        boolean parallel = chain.get("itemType").equals("parallel");
        if (!chain.all("strands").isEmpty() || (parallel && items(chain).size() > 1)) {
            throw new Inexpressible("it has parallel paths. Give each path a chain of its own");
        }
        List<Xml> start = model.follow(chain, "stimulus", "events");
        List<Xml> end = model.follow(chain, "response", "events");
        events.addAll(start);
        int first = events.size();
        for (Xml item : items(chain)) {
            boolean contained = item.type().equals("EventChainContainer");
            for (Xml segment : contained ? item.all("eventChain") : model.follow(item, "eventChain", "eventChains")) {
                flatten(segment, events, depth + 1);
            }
        }
        if (events.size() > first
                && !(isInTaskOf(events.get(first), start) && isInTaskOf(events.get(events.size() - 1), end))) {
            throw new Inexpressible("its segments do not start at its stimulus and end at its response");
        }
        events.addAll(end);
    }

    private boolean isInTaskOf(Xml event, List<Xml> others) throws ImportException, Inexpressible {
        return others.isEmpty()
                || others.contains(event)
                || processOf(event, runnableOf(event)) == processOf(others.get(0), runnableOf(others.get(0)));
    }

    private List<Xml> runnableOf(Xml event) throws ImportException {
        return model.follow(event, event.type().equals("RunnableEvent") ? "entity" : "runnable", "runnables");
    }

    private List<TaskDraft> steps(List<Xml> events) throws ImportException, Inexpressible {
        List<TaskDraft> steps = new ArrayList<>();
        int position = 0;
        for (Xml event : events) {
            List<Xml> runnable = runnableOf(event);
            Xml process = processOf(event, runnable);
            List<TaskDraft> drafts = tasks.getOrDefault(process, List.of());
            if (drafts.size() != 1 || !drafts.get(0).isPeriodic()) {
                throw new Inexpressible(Foreign.quote(process.get("name")) + " is not one periodic task");
            }
            if (steps.isEmpty() || steps.get(steps.size() - 1) != drafts.get(0)) {
                steps.add(drafts.get(0));
                position = 0;
            }
            if (!runnable.isEmpty()) {
                int next = List.copyOf(Objects.requireNonNull(activities.get(process)).runnables)
                        .indexOf(runnable.get(0));
                if (next < position) {
                    // Data for a runnable that has already run waits for the task's next job.
                    steps.add(drafts.get(0));
                }
                position = next;
            }
        }
        if (steps.size() < 2) {
            throw new Inexpressible("it lies within one job. Give that task a deadline");
        }
        return steps;
    }

    private Xml processOf(Xml event, List<Xml> runnable) throws ImportException, Inexpressible {
        List<Xml> found =
                model.follow(event, event.type().equals("ProcessEvent") ? "entity" : "process", "tasks", "isrs");
        if (found.isEmpty()) {
            List<Xml> stimuli =
                    event.type().equals("StimulusEvent") ? model.follow(event, "entity", "stimuli") : List.of();
            for (Map.Entry<Xml, AmaltheaActivity> process : activities.entrySet()) {
                if (!Collections.disjoint(process.getValue().runnables, runnable)
                        || !Collections.disjoint(model.follow(process.getKey(), "stimuli", "stimuli"), stimuli)) {
                    found.add(process.getKey());
                }
            }
        }
        if (found.size() != 1) {
            throw new Inexpressible("its event " + Foreign.quote(event.get("name")) + " does not belong to one task");
        }
        return found.get(0);
    }
}
