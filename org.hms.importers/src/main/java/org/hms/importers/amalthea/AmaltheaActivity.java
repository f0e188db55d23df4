package org.hms.importers.amalthea;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.importers.input.ImportException;
import org.hms.importers.xml.Xml;

/** What a process does besides using time, through all the runnables that it calls and on any branch. */
final class AmaltheaActivity {
    /** In the order of their first calls. */
    final Set<Xml> runnables = new LinkedHashSet<>();

    /** Each semaphore's kinds of access: request, release or exclusive. */
    final Map<String, Set<String>> semaphores = new LinkedHashMap<>();

    boolean hasUninterruptibleGroup;

    AmaltheaActivity(AmaltheaModel model, Xml process) throws ImportException {
        Deque<Xml> open = new ArrayDeque<>(List.of(process));
        while (!open.isEmpty()) {
            Xml item = open.pop();
            if (item.type().equals("SemaphoreAccess")) {
                for (String semaphore : AmaltheaModel.names(item, "semaphore")) {
                    semaphores
                            .computeIfAbsent(semaphore, key -> new HashSet<>())
                            .add(item.read().get("accessEnum"));
                }
            }
            hasUninterruptibleGroup |= item.get("interruptible").equals("false");
            for (int i = item.children.size() - 1; i >= 0; i--) {
                open.push(item.children.get(i));
            }
            for (Xml runnable : AmaltheaTicks.called(model, item)) {
                if (runnables.add(runnable)) {
                    open.push(runnable);
                }
            }
        }
    }
}
