package org.hms.dsl.ide;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.dsl.CheckedModes;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Source;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.Stamp;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;

/** The part of a {@link Check} that finds the tables of a file's modes blocks, and of those that its systems are modes of. */
final class ModesSearch {
    /** @param earlier by mode, the table that is to be changed as little as possible */
    private record Request(Modes modes, Map<String, Schedule> earlier) {
        ModesResult solve(Monitor monitor) {
            return earlier.isEmpty()
                    ? Scheduler.solve(
                            modes,
                            Method.defaultFor(
                                    modes.modes().get(0).specification().platform()),
                            null,
                            monitor)
                    : Scheduler.revise(modes, earlier, null, monitor);
        }
    }

    /** Modes are values too, so every file that has a part in them shares one search. */
    private static final Cache<Request, ModesResult> RESULTS =
            CacheBuilder.newBuilder().maximumSize(16).softValues().build();

    private final Source source;
    private final Map<String, Schedule> earlier;
    private final Map<Entry, CheckedModes> blocks = new IdentityHashMap<>();
    private final Map<Entry, CheckedModes> bySystem = new IdentityHashMap<>();
    private final Map<Entry, ModesResult> results = new IdentityHashMap<>();
    private final Set<Entry> tooLarge = Collections.newSetFromMap(new IdentityHashMap<>());

    ModesSearch(Source source, List<CheckedSystem> systems, Map<String, Schedule> earlier) {
        this.earlier = earlier;
        this.source = source;
        source.modes().forEach(checked -> blocks.put(checked.declaration(), checked));
        for (CheckedSystem system : systems) {
            source.modesOf(system.declaration()).ifPresent(checked -> {
                blocks.put(checked.declaration(), checked);
                bySystem.put(system.declaration(), checked);
            });
        }
    }

    private Request request(CheckedModes checked) {
        Map<String, Schedule> own = new HashMap<>(earlier);
        own.keySet().retainAll(checked.systemNames());
        return new Request(checked.modes(), own);
    }

    /** Takes over what earlier checks have found. */
    void recall() {
        blocks.forEach((block, checked) -> Optional.ofNullable(RESULTS.getIfPresent(request(checked)))
                .ifPresent(result -> results.put(block, result)));
    }

    /** Solves the blocks in which no mode has more than so many jobs. */
    void solve(int mostJobs, Monitor monitor) {
        recall();
        blocks.forEach((block, checked) -> {
            Modes modes = checked.modes();
            if (results.containsKey(block)) {
                return;
            }
            if (mostJobs < Scheduler.MAX_JOBS
                    && modes.modes().stream()
                            .anyMatch(mode -> mode.specification().jobCount().doubleValue() > mostJobs)) {
                tooLarge.add(block);
                return;
            }
            Request request = request(checked);
            ModesResult result = request.solve(monitor);
            RESULTS.put(request, result);
            results.put(block, result);
        });
    }

    /** The table of a system that is a mode, if its block has tables. */
    Optional<Result> table(CheckedSystem system) {
        return Optional.ofNullable(bySystem.get(system.declaration()))
                .map(checked -> results.get(checked.declaration()))
                .map(result -> result instanceof ModesResult.Solved solved
                        ? solved.tables().get(system.system().name())
                        : null);
    }

    /** A mode's table bears the stamp of all the modes. */
    VerifiedTable stamped(CheckedSystem system, VerifiedTable table) {
        CheckedModes block = bySystem.get(system.declaration());
        return block == null ? table : table.stamped(Stamp.of(block.modes()));
    }

    List<Diagnostic> diagnostics() {
        return source.modes().stream()
                .flatMap(checked -> Stream.ofNullable(results.get(checked.declaration()))
                        .flatMap(result -> checked.diagnostics(result).stream()))
                .toList();
    }

    List<ModesStatus> statuses() {
        return source.declarations(Keyword.MODES).stream().map(this::status).toList();
    }

    private ModesStatus status(Entry block) {
        CheckedModes checked = blocks.get(block);
        ModesResult result = results.get(block);
        if (checked == null) {
            return ModesStatus.without(block, SystemStatus.BROKEN, false);
        }
        if (result == null) {
            return tooLarge.contains(block)
                    ? ModesStatus.without(block, "Too many jobs to solve while you type", false)
                    : ModesStatus.without(block, "Looking for change points…", true);
        }
        return VerifiedModes.of(checked.modes(), result)
                .map(verified -> ModesStatus.of(block, verified.revising(earlier)))
                .orElseGet(() -> ModesStatus.without(block, "No tables found", false));
    }
}
