package org.hms.dsl.ide;

import static org.hms.dsl.diagnostics.Words.number;
import static org.hms.dsl.ide.PlatformFacts.fastestCore;
import static org.hms.dsl.ide.PlatformFacts.hertz;
import static org.hms.dsl.report.Figures.si;
import static org.hms.scheduler.model.Quantities.time;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.report.Figures;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.table.Measures;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** What a hover says of a system without errors, or of one of its tasks, chains or resources. */
final class SystemFacts {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private SystemFacts() {}

    static List<String> of(Document document, Entry entry, Specification system, Monitor monitor) {
        Optional<Audit> audit = Check.known(document, system).flatMap(Result::audit);
        if (entry.block().isTask()) {
            List<String> lines = task(system, entry, monitor);
            rules(system, entry.name(), audit, lines);
            return lines;
        }
        if (entry.keyword() == Keyword.INTERRUPT) {
            return interrupt(system, entry.name(), audit);
        }
        if (entry.keyword() == Keyword.CHANNEL) {
            return channel(system, entry.name());
        }
        if (entry.keyword() == Keyword.CHAIN) {
            return chain(system, entry.name(), audit);
        }
        return entry.keyword() == Keyword.RESOURCE ? resource(system, entry.name()) : system(system, monitor);
    }

    static List<String> of(Modes modes) {
        List<String> lines = new ArrayList<>(List.of(
                "Starts in " + modes.modes().get(0).name(),
                "A request needs " + time(modes.lead()) + " to wake the chip and switch its clocks"));
        for (Modes.Change change : modes.changes()) {
            List<String> tasks = modes.goingOn(change).stream().map(Task::name).toList();
            lines.add(change + ": "
                    + (tasks.isEmpty()
                            ? "no task goes on"
                            : Words.and(tasks) + (tasks.size() == 1 ? " goes on" : " go on")));
        }
        return lines;
    }

    private static List<String> channel(Specification system, String name) {
        Channel channel = system.parts(Channel.class).stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        return List.of(
                "Carries a " + channel.type() + " from " + channel.writer() + " to " + Words.and(channel.readers()),
                channel.logical()
                        ? "A job reads the latest value that is due by its release"
                        : "A job reads the latest value that the table has finished by its start");
    }

    private static void rules(Specification system, String task, Optional<Audit> audit, List<String> lines) {
        List<String> earlier = system.targets(Rule.AFTER, task);
        if (!system.typical(task).equals(Rational.ONE)) {
            lines.add("A job typically takes "
                    + Figures.percent(system.typical(task).toDouble()) + " of its wcet");
        }
        List<String> later = owners(system, Rule.AFTER, task);
        if (!earlier.isEmpty()) {
            lines.add("Waits for " + Words.and(earlier));
        }
        if (!later.isEmpty()) {
            lines.add("Comes before " + Words.and(later));
        }
        audit.map(found -> found.pinnedCores().get(task))
                .ifPresent(core -> lines.add("In the table it runs on core " + core.index() + " of " + core.cluster()));
        audit.map(found -> found.startJitter().get(task))
                .ifPresent(jitter -> lines.add(
                        "Start jitter in the table: " + Measures.against(system, Rule.START_JITTER, task, jitter)));
    }

    private static List<String> interrupt(Specification system, String name, Optional<Audit> audit) {
        Interrupt interrupt = system.interrupts().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        Rational time = interrupt.timeOn(system.platform());
        return List.of(
                "At the top frequency it takes " + time(time) + ", or up to "
                        + Figures.percent(time.over(interrupt.gap()).toDouble()) + " of core "
                        + interrupt.core().index() + " of " + interrupt.core().cluster(),
                audit.map(found -> found.interrupts().get(system.interrupts().indexOf(interrupt)))
                        .map(response -> "Worst response in the table: " + time(response.response()) + ", of "
                                + time(interrupt.deadline()) + " allowed")
                        .orElse("Its worst response is known once there is a table"));
    }

    private static List<String> chain(Specification system, String name, Optional<Audit> audit) {
        Chain chain = system.chains().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        Rational work = chain.tasks().stream()
                .map(task -> system.system().task(task).orElseThrow().wcet())
                .reduce(Rational.ZERO, Rational::plus);
        return List.of(
                Words.count(chain.tasks().size(), "task") + ", whose wcets add up to " + time(work),
                audit.map(found -> found.chains().get(system.chains().indexOf(chain)))
                        .map(latency -> "In the table: " + String.join(", ", Measures.latencies(system, latency)))
                        .orElse("Its latencies are known once there is a table"));
    }

    private static List<String> resource(Specification system, String name) {
        List<String> users = owners(system, Rule.USES, name);
        Rational load = users.stream()
                .map(task -> system.system().task(task).orElseThrow().utilisation())
                .reduce(Rational.ZERO, Rational::plus);
        return users.isEmpty()
                ? List.of("No task uses it")
                : List.of(
                        "Used by " + Words.and(users),
                        "At speed 1 its periodic users hold it for " + Figures.percent(load.toDouble())
                                + " of the time");
    }

    private static List<String> owners(Specification system, String keyword, String target) {
        return system.rules().stream()
                .filter(rule -> rule.keyword().equals(keyword) && target.equals(rule.target()))
                .map(Rule::owner)
                .toList();
    }

    private static List<String> system(Specification system, Monitor monitor) {
        try {
            return List.of(SystemStatus.describe(
                    system, Feasibility.settle(system, Patience.of(monitor, PATIENCE)), null, true));
        } catch (CancellationException e) {
            monitor.check();
            return List.of(SystemStatus.CHECKING);
        }
    }

    private static List<String> task(Specification specification, Entry declaration, Monitor monitor) {
        TaskSystem system = specification.system();
        Task task = system.task(declaration.name()).orElseThrow();
        String ignored = Measures.beyondHeadroom(specification);
        Platform platform = system.platform();
        List<String> lines = new ArrayList<>();
        lines.add("Density " + number(task.density())
                + (task.kind() == Task.Kind.SINGLE ? "" : ", utilisation " + number(task.utilisation())));
        Optional<Entry> wcet = declaration.first(Keyword.WCET);
        Optional<Rational> frequency = wcet.flatMap(setting -> setting.amount(1));
        lines.add(
                wcet.isPresent() && frequency.isEmpty()
                        ? "Its wcet of " + time(task.wcet()) + " refers to " + fastestCore(platform)
                                + ", and changes its meaning with that level unless it has 'at'"
                        : "Its work takes " + time(task.wcet()) + " on " + fastestCore(platform));
        for (Cluster cluster : platform.clusters()) {
            String given = task.takes().containsKey(cluster.name()) ? ", as given by 'takes'" : "";
            String takes = time(task.timeOn(platform, cluster)) + " at " + hertz(cluster.topFrequency()) + given
                    + specification
                            .draws(task.name(), cluster.name())
                            .map(power -> ", drawing " + si(power.toDouble(), "W"))
                            .orElse("");
            lines.add("On " + cluster.name() + ": " + (task.mayRunOn(cluster) ? takes : "not allowed"));
        }
        try {
            lines.add(Scheduler.largestWcet(system, task.name(), Patience.of(monitor, PATIENCE))
                    .map(most -> "Largest wcet that fits: at most "
                            + time(most.over(Lowering.wcetSpeed(declaration, platform)))
                            + frequency.map(at -> " at " + hertz(at)).orElse("")
                            + (ignored.isEmpty() ? "" : ", before " + ignored))
                    .orElse("Largest wcet that fits: none known"));
        } catch (CancellationException e) {
            monitor.check();
            lines.add("The largest wcet that fits takes too long to find");
        }
        RoomFacts.of(specification, task.name()).ifPresent(lines::add);
        return lines;
    }
}
