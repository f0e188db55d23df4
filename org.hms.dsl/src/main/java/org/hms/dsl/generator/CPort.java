package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Task;

/** A shipped port of the dispatcher: its files, which are the same for every table, and what ties a table to it. */
enum CPort {
    LINUX(
            "linux",
            List.of(
                    "linux/hms_linux.h",
                    "linux/hms_linux_internal.h",
                    "linux/hms_linux_calibrate.c",
                    "linux/hms_linux_cpus.c",
                    "linux/hms_linux_main.c",
                    "linux/hms_linux_power.c",
                    "linux/hms_linux_threads.c"),
            List.of()),
    AARCH64(
            "aarch64",
            List.of(
                    "aarch64/hms_aarch64.h",
                    "aarch64/hms_aarch64.c",
                    "aarch64/hms_aarch64_entry.S",
                    "common/hms_freestanding.c"),
            List.of("aarch64/hms_aarch64_virt")),
    CORTEX_M(
            "cortex-m",
            List.of("cortex-m/hms_cortex_m.h", "cortex-m/hms_cortex_m.c", "common/hms_freestanding.c"),
            List.of("cortex-m/hms_cortex_m_mps2"));

    static final String WRONG_PORT = "wrong-port";
    static final String TASKS = ".tasks.h";

    private static final List<String> COMMON =
            List.of("common/hms_runtime.c", "common/hms_runtime.h", "common/hms_trace.c", "common/hms_trace.h");

    private final String id;
    private final List<String> files;
    private final List<String> boards;

    /**
     * @param files with the header that applications include first
     * @param boards each a C file and a linker script, without their extensions
     */
    CPort(String id, List<String> files, List<String> boards) {
        this.id = id;
        this.files = files;
        this.boards = boards;
    }

    static boolean isBoardFile(String name) {
        return Arrays.stream(values())
                .flatMap(port -> filesOf(port.boards))
                .anyMatch(path -> RuntimeFiles.name(path).equals(name));
    }

    private static Stream<String> filesOf(List<String> boards) {
        return boards.stream().flatMap(board -> Stream.of(board + ".c", board + ".ld"));
    }

    List<String> allFiles() {
        return filesWith(boards);
    }

    private List<String> filesWith(List<String> chosen) {
        return Stream.concat(Stream.concat(COMMON.stream(), files.stream()), filesOf(chosen))
                .toList();
    }

    List<Artifact> artifacts(CTable table) {
        String system = table.system().name();
        PortTemplates templates = new PortTemplates(table, RuntimeFiles.name(files.get(0)));
        List<Artifact> artifacts = new ArrayList<>(table.artifacts());
        artifacts.add(new Artifact(system + "." + id + ".c", out -> {
            refuseWhatItCannotRun(table);
            out.write(CTable.unixLines(templates.application()));
        }));
        artifacts.add(new Artifact(system + TASKS, out -> out.write(CTable.unixLines(templates.tasks()))));
        filesWith(boards).forEach(path -> artifacts.add(RuntimeFiles.copy(path)));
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
