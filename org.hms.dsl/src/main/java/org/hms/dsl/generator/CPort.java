package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Task;

/** A shipped port of the dispatcher: its files, which are the same for every table, and what ties a table to it. */
enum CPort {
    LINUX(
            "linux",
            "hms_linux.h",
            "hms_linux_internal.h",
            "hms_linux_calibrate.c",
            "hms_linux_cpus.c",
            "hms_linux_main.c",
            "hms_linux_power.c",
            "hms_linux_threads.c"),
    AARCH64(
            "aarch64",
            "hms_aarch64.h",
            "hms_aarch64.c",
            "hms_aarch64_entry.S",
            "hms_aarch64_virt.c",
            "hms_aarch64_virt.ld"),
    CORTEX_M("cortex-m", "hms_cortex_m.h", "hms_cortex_m.c", "hms_cortex_m_mps2.c", "hms_cortex_m_mps2.ld");

    static final String WRONG_PORT = "wrong-port";

    private static final String FOLDER = "/org/hms/dsl/ports/";
    private static final List<String> COMMON = List.of("hms_runtime.c", "hms_runtime.h", "hms_trace.c", "hms_trace.h");

    private final String id;
    private final List<String> files;

    /** The header that applications include comes first. */
    CPort(String id, String... files) {
        this.id = id;
        this.files = List.of(files);
    }

    List<Artifact> artifacts(CTable table) {
        String system = table.system().name();
        PortTemplates templates = new PortTemplates(table, files.get(0));
        List<Artifact> artifacts = new ArrayList<>(table.artifacts());
        artifacts.add(new Artifact(system + "." + id + ".c", out -> {
            refuseWhatItCannotRun(table);
            out.write(CTable.unixLines(templates.application()));
        }));
        artifacts.add(new Artifact(system + ".tasks.h", out -> out.write(CTable.unixLines(templates.tasks()))));
        Stream.concat(COMMON.stream(), this == LINUX ? Stream.of() : Stream.of("hms_freestanding.c"))
                .forEach(name -> artifacts.add(CTable.copy(FOLDER + "common/", name)));
        files.forEach(name -> artifacts.add(CTable.copy(FOLDER + id + "/", name)));
        return artifacts;
    }

    private void refuseWhatItCannotRun(CTable table) throws OutputRefusedException {
        if (this != CORTEX_M) {
            return;
        }
        if (table.cores().size() > 1) {
            throw refusal(
                    "runs one core, but platform " + table.system().platform().name() + " has "
                            + table.cores().size(),
                    "Use a platform of one core, or the aarch64 or linux port.");
        }
        Optional<Task> sporadic = table.system().tasks().stream()
                .filter(task -> task.kind() == Task.Kind.SPORADIC)
                .findFirst();
        if (sporadic.isPresent()) {
            throw refusal(
                    "cannot suspend a job at the end of a slot, as sporadic task "
                            + sporadic.get().name() + " needs",
                    "Poll for its event in a periodic task.");
        }
        Optional<String> preempted = table.preemptedTask();
        if (preempted.isPresent()) {
            throw refusal(
                    "runs each job to completion, but this table preempts task " + preempted.get(),
                    "Add 'all nonpreemptive' to the system.");
        }
    }

    private OutputRefusedException refusal(String cause, String advice) {
        return new OutputRefusedException(Problem.of(WRONG_PORT, "The " + id + " port " + cause + ".", advice));
    }
}
