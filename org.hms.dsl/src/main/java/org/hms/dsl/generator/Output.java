package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.TaskSystem;

/** The kinds of file that can be generated for a system. */
public enum Output {
    JSON(".schedule.json"),
    CSV(".schedule.csv"),
    HTML(".html"),
    MPS(".mps"),
    C(".schedule.c"),
    TRACE(".trace.json");

    /** What is generated unasked. */
    public static final Set<Output> DEFAULTS = Collections.unmodifiableSet(EnumSet.of(JSON, CSV, HTML));

    private final String suffix;

    Output(String suffix) {
        this.suffix = suffix;
    }

    /** The name on the command line. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * The output of this name.
     *
     * @throws IllegalArgumentException that lists the choices, if there is none
     */
    public static Output byId(String id) {
        List<String> ids = Arrays.stream(values()).map(Output::id).toList();
        if (!ids.contains(id)) {
            throw new IllegalArgumentException(
                    "There is no output " + Words.quote(id) + "; choose " + Words.or(ids) + ".");
        }
        return values()[ids.indexOf(id)];
    }

    /** The name of this output's main file for a system. */
    public String fileName(String system) {
        return system + suffix;
    }

    /** The files of several outputs. Writing one throws {@link OutputRefusedException} if it cannot be made. */
    public static List<Artifact> artifacts(Set<Output> outputs, VerifiedTable table) {
        List<Artifact> artifacts = new ArrayList<>();
        for (Output output : values()) {
            if (outputs.contains(output)) {
                artifacts.addAll(output.artifacts(table));
            }
        }
        return artifacts;
    }

    private List<Artifact> artifacts(VerifiedTable table) {
        TaskSystem system = table.system();
        String name = fileName(system.name());
        Schedule schedule = table.schedule();
        return switch (this) {
            case JSON -> List.of(new Artifact(name, out -> JsonTable.write(table, out)));
            case CSV -> {
                Artifact slices = new Artifact(name, out -> CsvTable.write(schedule, out));
                Artifact sleeps =
                        new Artifact(system.name() + ".sleeps.csv", out -> CsvTable.writeSleeps(table.table(), out));
                yield table.specification().canSleep() ? List.of(slices, sleeps) : List.of(slices);
            }
            case HTML -> List.of(new Artifact(name, out -> ScheduleReport.write(table, out)));
            case MPS -> List.of(new Artifact(name, out -> MpsProgram.write(table.specification(), out)));
            case C -> CTable.of(system, schedule).artifacts();
            case TRACE -> List.of(new Artifact(name, out -> TraceEvents.write(table, out)));
        };
    }
}
