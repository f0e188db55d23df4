package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;

/** The {@code after} and {@code uses} rules, by which the dispatcher keeps jobs away from the data of a late one. */
final class CSharing {
    /** Each task's "first, awaited tasks, resources", as C. */
    final List<String> tasks = new ArrayList<>();

    final List<Integer> links = new ArrayList<>();
    final Map<String, Integer> resources = new HashMap<>();

    CSharing(Specification specification, List<String> all) {
        Map<String, Integer> numbers = new HashMap<>();
        all.forEach(task -> numbers.put(task, numbers.size()));
        for (String task : all) {
            List<String> awaited = specification.targets(Rule.AFTER, task);
            List<String> used = specification.targets(Rule.USES, task);
            tasks.add(links.size() + "u, " + awaited.size() + "u, " + used.size() + "u");
            awaited.forEach(other -> links.add(Objects.requireNonNull(numbers.get(other))));
            used.forEach(resource -> links.add(resources.computeIfAbsent(resource, key -> resources.size())));
        }
    }
}
