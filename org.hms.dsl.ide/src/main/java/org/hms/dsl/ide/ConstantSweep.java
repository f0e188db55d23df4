package org.hms.dsl.ide;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Value;
import org.hms.dsl.sweep.Sweep;
import org.hms.dsl.sweep.SweepResults;
import org.hms.dsl.syntax.Keyword;
import org.hms.scheduler.model.Monitor;

/** A sweep over one constant of a project, for every system that depends on it. Use it from one thread at a time. */
public final class ConstantSweep {
    /** What to tell a user who asks to sweep something else. */
    public static final String NO_CONSTANT =
            "Put the caret on the name of a constant. Declare one like this: const SAMPLE = 100 Hz";

    private static final Pattern QUANTITY = Pattern.compile("(\\d+(?:\\.\\d+)?)( ?[^\\d\\s,.]*)");

    private final Document document;
    private final String name;
    private final String value;
    private final String file;

    private ConstantSweep(Document document, Entry constant) {
        this.document = document;
        name = constant.name();
        value = constant.values().stream().findFirst().map(Value::text).orElse("");
        file = document.place(constant.origin(), constant.origin().name()).file();
    }

    /** Of the constant that is declared or used at an offset. */
    public static Optional<ConstantSweep> at(Document document, int offset) {
        return Navigation.mentionAt(document, offset)
                .map(Navigation.Mention::target)
                .filter(entry -> entry.keyword() == Keyword.CONST)
                .map(constant -> new ConstantSweep(document, constant));
    }

    public String name() {
        return name;
    }

    /** Values to start from: half its own to twice that. */
    public String suggestion() {
        Matcher quantity = QUANTITY.matcher(value);
        if (!quantity.matches()) {
            return value;
        }
        return Stream.of("0.5", "1", "1.5", "2")
                .map(factor -> new BigDecimal(quantity.group(1)).multiply(new BigDecimal(factor)))
                .map(number -> number.stripTrailingZeros().toPlainString() + quantity.group(2))
                .collect(Collectors.joining(", "));
    }

    /** Why a text is no list of values, if it is none. */
    public Optional<String> objection(String text) {
        List<String> values = Sweep.values(text);
        if (values.size() > Sweep.MOST_POINTS) {
            return Optional.of(Sweep.TOO_MANY);
        }
        try {
            values.forEach(each -> new Workspace().set(name, each));
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Solves at values that meet no objection.
     *
     * @return empty if they change no system that is without errors now
     */
    public Optional<SweepResults> run(String text, Monitor monitor) {
        Workspace workspace = workspace();
        List<Diagnostic> known = workspace.sanity();
        Map<String, Object> models = models(workspace);
        Set<String> changed = new HashSet<>();
        for (String each : Sweep.values(text)) {
            monitor.check();
            workspace.set(name, each);
            Map<String, Object> varied = models(workspace);
            models.keySet().stream()
                    .filter(system -> !Objects.equals(models.get(system), varied.get(system)))
                    .forEach(changed::add);
        }
        if (changed.isEmpty()) {
            return Optional.empty();
        }
        Sweep sweep =
                new Sweep(models.keySet().stream().filter(changed::contains).toList(), null, monitor);
        sweep.disregard(known);
        for (String each : Sweep.values(text)) {
            workspace.set(name, each);
            sweep.add(new Sweep.Point(null, Map.of(name, each)), workspace);
        }
        return Optional.of(sweep.solve());
    }

    /** The files that depend on the constant's, with all that they need. */
    private Workspace workspace() {
        Map<String, String> texts = new TreeMap<>();
        document.texts().stream()
                .map(text -> document.view(text).dependencies())
                .filter(inputs -> inputs.containsKey(file))
                .forEach(texts::putAll);
        Workspace workspace = new Workspace();
        texts.forEach(workspace::add);
        return workspace;
    }

    /** By the name of each row of a sweep, what is solved for it. */
    private static Map<String, Object> models(Workspace workspace) {
        Map<String, Object> models = new LinkedHashMap<>();
        workspace.systems().stream()
                .filter(checked -> !checked.isMode())
                .forEach(checked -> models.put(checked.system().name(), checked.specification()));
        for (CheckedModes checked : workspace.modes()) {
            checked.systemNames().forEach(mode -> models.put(mode, checked.modes()));
            if (Sweep.hasRow(checked.modes())) {
                models.put(checked.modes().name(), checked.modes());
            }
        }
        return models;
    }
}
