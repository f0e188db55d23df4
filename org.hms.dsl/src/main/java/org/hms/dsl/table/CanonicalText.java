package org.hms.dsl.table;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * A model as a text that is the same however the model was written. It takes every component of the scheduler's records,
 * so a new one cannot be forgotten. One that is absent, zero or empty is left out, so a new one leaves the digests of
 * earlier models as they were.
 */
final class CanonicalText {
    /** The lists that come from a repeated property, whose order means nothing. */
    private static final Set<String> UNORDERED = Set.of("readers", "forbids");

    private final Map<Class<?>, RecordComponent[]> components = new HashMap<>();

    private CanonicalText() {}

    static String of(Object model) {
        return new CanonicalText().text(model, true);
    }

    private String text(@Nullable Object value, boolean ordered) {
        if (value == null
                || Boolean.FALSE.equals(value)
                || Integer.valueOf(0).equals(value)
                || Rational.ZERO.equals(value)) {
            return "";
        } else if (value instanceof Specification system) {
            return text(system.system(), true) + text(system.parts(), false);
        } else if (value instanceof Map<?, ?> map) {
            return text(map.entrySet(), false);
        } else if (value instanceof Map.Entry<?, ?> entry) {
            return text(entry.getKey(), true) + "=" + text(entry.getValue(), true);
        } else if (value instanceof Collection<?> items) {
            Stream<String> texts = items.stream().map(item -> text(item, true)).filter(text -> !text.isEmpty());
            return joined("[", (ordered && items instanceof List<?> ? texts : texts.sorted()).toList(), "]");
        } else if (value instanceof String name) {
            return name.length() + ":" + name;
        }
        return value.getClass().isRecord() && !(value instanceof Rational) ? fields(value) : value.toString();
    }

    private String fields(Object value) {
        List<String> fields = new ArrayList<>();
        for (RecordComponent component : components.computeIfAbsent(value.getClass(), Class::getRecordComponents)) {
            try {
                String text = text(component.getAccessor().invoke(value), !UNORDERED.contains(component.getName()));
                if (!text.isEmpty()) {
                    fields.add(component.getName() + "=" + text);
                }
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("The records of a model are public", e);
            }
        }
        return joined(value.getClass().getSimpleName() + "(", fields, ")");
    }

    private static String joined(String opening, List<String> texts, String closing) {
        return texts.isEmpty() ? "" : opening + String.join(",", texts) + closing;
    }
}
