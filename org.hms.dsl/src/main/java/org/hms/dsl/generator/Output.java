package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.report.ModesReport;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.VerifiedModes;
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
    TRACE(".trace.json"),
    LINUX(".linux.c"),
    AARCH64(".aarch64.c"),
    CORTEX_M(".cortex-m.c"),
    FREERTOS(".freertos.c");

    /** What follows a system's name in that of the report of a recorded run. */
    public static final String RUN_REPORT = ".run.html";

    /** What is generated unasked. */
    public static final Set<Output> DEFAULTS = Collections.unmodifiableSet(EnumSet.of(JSON, CSV, HTML));

    private final String suffix;

    Output(String suffix) {
        this.suffix = suffix;
    }

    /** The name on the command line. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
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

    /** Whether this output holds the table in C. */
    public boolean isFirmware() {
        return suffix.endsWith(".c");
    }

    /** The name of this output's main file for a system. */
    public String fileName(String system) {
        return system + suffix;
    }

    /** Every file of the runtime that this output may bring, as a path within that folder. */
    List<String> runtimeFiles() {
        return this == C
                ? Stream.of(RuntimeFiles.DISPATCHER, RuntimeFiles.CHANNELS, CPort.COMMON)
                        .flatMap(List::stream)
                        .toList()
                : port().map(CPort::allFiles).orElse(List.of());
    }

    /** For a port, the dispatch time to start from, as a model writes it. */
    public Optional<String> firstDispatch() {
        return port().map(CPort::firstDispatch);
    }

    Optional<CPort> port() {
        return isFirmware() && this != C ? Optional.of(CPort.valueOf(name())) : Optional.empty();
    }

    /** The files of several outputs. Writing one throws {@link OutputRefusedException} if it cannot be made. */
    public static List<Artifact> artifacts(Set<Output> outputs, VerifiedTable table) {
        List<Artifact> artifacts = new ArrayList<>();
        outputs.stream().sorted().forEach(output -> artifacts.addAll(output.artifacts(table)));
        if (outputs.stream().anyMatch(Output::isFirmware)) {
            artifacts.addAll(CProgram.of(table).artifacts(outputs));
        }
        return artifacts;
    }

    /** The files of each mode, and those of the modes together. */
    public static List<Artifact> artifacts(Set<Output> outputs, VerifiedModes modes) {
        List<Artifact> all = new ArrayList<>();
        for (VerifiedTable table : modes.tables()) {
            outputs.stream().sorted().forEach(output -> all.addAll(output.artifacts(table)));
        }
        if (outputs.stream().anyMatch(Output::isFirmware)) {
            all.addAll(CProgram.of(modes).artifacts(outputs));
        }
        String name = modes.modes().name();
        if (outputs.contains(JSON)) {
            all.add(new Artifact(name + JsonModes.SUFFIX, out -> JsonModes.write(modes, out)));
        }
        if (outputs.contains(HTML)) {
            all.add(new Artifact(HTML.fileName(name), out -> ModesReport.write(modes, HTML::fileName, out)));
        }
        return all;
    }

    private List<Artifact> artifacts(VerifiedTable table) {
        TaskSystem system = table.system();
        String name = fileName(system.name());
        Schedule schedule = table.schedule();
        return switch (this) {
            case JSON -> List.of(new Artifact(name, out -> JsonTable.write(table, out)));
            case CSV -> {
                Artifact slices = new Artifact(name, out -> CsvTable.write(schedule, out));
                Artifact sleeps = new Artifact(
                        system.name() + CsvTable.SLEEPS, out -> CsvTable.writeSleeps(table.schedule(), out));
                yield table.specification().canSleep() ? List.of(slices, sleeps) : List.of(slices);
            }
            case HTML -> List.of(new Artifact(name, out -> ScheduleReport.write(table, out)));
            case MPS -> List.of(new Artifact(name, out -> MpsProgram.write(table.specification(), table.stamp(), out)));
            case C, LINUX, AARCH64, CORTEX_M, FREERTOS -> List.of();
            case TRACE -> List.of(new Artifact(name, out -> TraceEvents.write(table, out)));
        };
    }
}
