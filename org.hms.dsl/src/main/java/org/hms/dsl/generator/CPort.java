package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** A shipped port of the dispatcher: its files, which are the same for every table, and what ties a table to it. */
enum CPort {
    LINUX(
            "linux",
            "250 us",
            List.of(
                    "linux/hms_linux.h",
                    "linux/hms_linux_internal.h",
                    "linux/hms_linux_calibrate.c",
                    "linux/hms_linux_clock.c",
                    "linux/hms_linux_cpus.c",
                    "linux/hms_linux_load.c",
                    "linux/hms_linux_main.c",
                    "linux/hms_linux_power.c",
                    "linux/hms_linux_settings.c",
                    "linux/hms_linux_system.c",
                    "linux/hms_linux_threads.c"),
            List.of()),
    AARCH64(
            "aarch64",
            "20 us",
            List.of(
                    "aarch64/hms_aarch64.h",
                    "aarch64/hms_aarch64.c",
                    "aarch64/hms_aarch64_entry.S",
                    "aarch64/hms_aarch64_stacks.c",
                    "common/hms_freestanding.c"),
            List.of("aarch64/hms_aarch64_virt.c", "aarch64/hms_aarch64_virt.ld")),
    CORTEX_M(
            "cortex-m",
            "20 us",
            List.of(
                    "cortex-m/hms_cortex_m.h",
                    "cortex-m/hms_cortex_m.c",
                    "cortex-m/hms_cortex_m_executive.h",
                    "cortex-m/hms_cortex_m_preemptive.h",
                    "common/hms_mcu.h",
                    "common/hms_mcu.c",
                    "common/hms_freestanding.c"),
            List.of("cortex-m/hms_cortex_m_mps2.c", "cortex-m/hms_cortex_m_mps2.ld")),
    FREERTOS(
            "freertos",
            "30 us",
            List.of(
                    "freertos/hms_freertos.h",
                    "freertos/hms_freertos.c",
                    "freertos/hms_rtos.h",
                    "freertos/hms_rtos.c",
                    "common/hms_mcu.h",
                    "common/hms_mcu.c"),
            List.of());

    static final String TASKS = ".tasks.h";

    /** Each that preempts another takes some of the handlers' stack. */
    private static final int AARCH64_RANKS = 8;

    static final List<String> COMMON = List.of(
            "common/hms_runtime.c",
            "common/hms_runtime.h",
            "common/hms_limits.c",
            "common/hms_limits.h",
            "common/hms_rests.c",
            "common/hms_rests.h",
            "common/hms_trace.c",
            "common/hms_trace.h");

    private final String id;
    private final String firstDispatch;
    private final List<String> own;
    private final List<String> board;

    /**
     * @param firstDispatch a value to start with, until the board has been measured
     * @param own its files, with the header that applications include first
     * @param board the files that users adapt
     */
    CPort(String id, String firstDispatch, List<String> own, List<String> board) {
        this.id = id;
        this.firstDispatch = firstDispatch;
        this.own = own;
        this.board = board;
    }

    static boolean isBoardFile(String name) {
        return Arrays.stream(values())
                .flatMap(port -> port.board.stream())
                .anyMatch(path -> RuntimeFiles.name(path).equals(name));
    }

    List<String> allFiles() {
        return Stream.of(COMMON, own, board).flatMap(List::stream).toList();
    }

    List<Artifact> artifacts(CProgram program) {
        ProgramTemplates templates = new ProgramTemplates(program);
        List<Artifact> artifacts = new ArrayList<>();
        artifacts.add(new Artifact(program.name + "." + id + ".c", out -> {
            for (CTable table : program.tables) {
                refuseWhatItCannotRun(table);
            }
            out.write(CTable.unixLines(templates.port(RuntimeFiles.name(own.get(0)), this == CORTEX_M)));
        }));
        artifacts.add(program.text(TASKS, templates::tasks));
        allFiles().forEach(path -> artifacts.add(RuntimeFiles.copy(path)));
        return artifacts;
    }

    /** A table with no time for the port's own work would make jobs overrun within their wcets. */
    private void refuseWhatItCannotRun(CTable table) throws OutputRefusedException {
        if (this == FREERTOS && table.cores().size() > 1) {
            throw refusal(
                    "runs one core, but platform " + table.system().platform().name() + " has "
                            + table.cores().size(),
                    "Use a platform of one core, or the cortex-m port.");
        }
        Rational dispatch = table.system().dispatch();
        if (dispatch.signum() == 0) {
            throw refusal(
                    "takes time to start each job, but system " + table.system().name() + " has no dispatch time",
                    "Add 'dispatch " + firstDispatch + "' to the system, and then measure it on your board.");
        }
        Map<Audit.Core, Set<Integer>> priorities = new HashMap<>();
        for (Interrupt interrupt : table.specification().interrupts()) {
            Set<Integer> ofCore = priorities.computeIfAbsent(interrupt.core(), core -> new HashSet<>());
            ofCore.add(interrupt.priority());
            if (this == AARCH64 && ofCore.size() > AARCH64_RANKS) {
                throw refusal(
                        "nests " + AARCH64_RANKS + " priorities, but " + interrupt + " gives its core one more",
                        "Give some of them the same priority.");
            }
        }
        for (Cluster cluster : table.switchingInMidJob()) {
            if (cluster.switchTime().isLessThan(dispatch)) {
                throw refusal(
                        "takes a timer interrupt to change the frequency in the middle of a job, as this table does,"
                                + " but the switch of cluster " + cluster.name() + " is shorter than dispatch",
                        "Give the cluster 'switch "
                                + Quantities.time(cluster.switchTime().plus(dispatch))
                                + "', which has the time for both.");
            }
        }
    }

    String firstDispatch() {
        return firstDispatch;
    }

    private OutputRefusedException refusal(String cause, String advice) {
        return new OutputRefusedException(
                Problem.of(OutputRefusedException.WRONG_PORT, "The " + id + " port " + cause + ".", advice));
    }
}
