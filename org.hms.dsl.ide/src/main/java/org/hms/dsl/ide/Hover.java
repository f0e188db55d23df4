package org.hms.dsl.ide;

import static org.hms.dsl.diagnostics.Words.number;
import static org.hms.dsl.report.Figures.si;
import static org.hms.scheduler.model.Quantities.time;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.ClusterDecl;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.hms.PlatformDecl;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.hms.TaskDecl;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.units.Values;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** What an editor shows for the word under the pointer: a title and lines of plain text. */
public record Hover(Region region, String title, List<String> lines) {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int RANGE_SAMPLES = 1000;

    public Hover {
        lines = List.copyOf(lines);
    }

    /** The hover at an offset. It may take seconds for a task of a large system, so call it off the UI thread. */
    public static Optional<Hover> at(Document document, int offset, Monitor monitor) {
        Optional<Token> found = Token.all(document.text()).stream()
                .filter(token -> token.offset() <= offset && offset < token.end() && !Syntax.isComment(token))
                .findFirst();
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Token token = found.get();
        Region region = Syntax.region(token);
        Optional<Hover> keyword = Optional.of(new Hover(region, token.text(), List.of(Glossary.meaning(token.text()))))
                .filter(hover -> token.kind() == Token.Kind.KEYWORD);
        if (keyword.isPresent() && !token.is("level")) {
            return keyword;
        }
        Optional<Hover> figures = Navigation.mentionAt(document, offset)
                .map(Navigation.Mention::target)
                .or(() -> document.wordAt(offset).map(NodeModelUtils::findActualSemanticObjectFor))
                .flatMap(element -> describe(element, region, monitor));
        if (keyword.isPresent() && figures.isPresent()) {
            List<String> lines = new ArrayList<>(figures.get().lines());
            lines.addAll(keyword.get().lines());
            return Optional.of(new Hover(region, figures.get().title(), lines));
        }
        return figures.or(() -> keyword);
    }

    private static Optional<Hover> describe(EObject element, Region region, Monitor monitor) {
        SystemDecl system = EcoreUtil2.getContainerOfType(element, SystemDecl.class);
        if (system != null) {
            TaskDecl task = EcoreUtil2.getContainerOfType(element, TaskDecl.class);
            return Lowering.of(system)
                    .map(lowered -> task == null
                            ? new Hover(region, "system " + lowered.name(), system(lowered, monitor))
                            : new Hover(
                                    region,
                                    task.getKind() + " " + task.getName(),
                                    task(lowered, lowered.task(task.getName()).orElseThrow(), monitor)));
        }
        ClusterDecl clusterDecl = EcoreUtil2.getContainerOfType(element, ClusterDecl.class);
        LevelDecl levelDecl = EcoreUtil2.getContainerOfType(element, LevelDecl.class);
        return Optional.ofNullable(EcoreUtil2.getContainerOfType(element, PlatformDecl.class))
                .flatMap(Lowering::of)
                .map(platform -> {
                    if (clusterDecl == null) {
                        return new Hover(region, "platform " + platform.name(), platform(platform));
                    }
                    Cluster cluster = platform.cluster(clusterDecl.getName()).orElseThrow();
                    if (levelDecl == null) {
                        return new Hover(region, "cluster " + cluster.name(), cluster(platform, cluster));
                    }
                    Level level = new Level(
                            Values.of(levelDecl.getFrequency()).orElseThrow(),
                            Values.of(levelDecl.getPower()).orElseThrow());
                    return new Hover(
                            region,
                            "level " + hertz(level.frequency()) + " of " + cluster.name(),
                            level(platform, cluster, level));
                });
    }

    private static List<String> system(TaskSystem system, Monitor monitor) {
        try {
            return List.of(SystemStatus.describe(Feasibility.analyse(system, Patience.of(monitor, PATIENCE)), null));
        } catch (CancellationException e) {
            monitor.check();
            return List.of(SystemStatus.CHECKING);
        }
    }

    private static List<String> task(TaskSystem system, Task task, Monitor monitor) {
        Platform platform = system.platform();
        List<String> lines = new ArrayList<>();
        lines.add("Density " + number(task.density())
                + (task.kind() == Task.Kind.SINGLE ? "" : ", utilisation " + number(task.utilisation())));
        lines.add("Its wcet of " + time(task.wcet()) + " refers to " + fastestCore(platform));
        for (Cluster cluster : platform.clusters()) {
            String given = task.takes().containsKey(cluster.name()) ? ", as given by 'takes'" : "";
            String takes = time(task.timeOn(platform, cluster)) + " at " + hertz(cluster.topFrequency()) + given;
            lines.add("On " + cluster.name() + ": " + (task.mayRunOn(cluster) ? takes : "not allowed"));
        }
        try {
            lines.add(Scheduler.largestWcet(system, task.name(), Patience.of(monitor, PATIENCE))
                    .map(wcet -> "Largest wcet that fits: " + time(wcet)
                            + (system.hasOverheads() ? ", before overheads" : ""))
                    .orElse("Largest wcet that fits: none known"));
        } catch (CancellationException e) {
            monitor.check();
            lines.add("The largest wcet that fits takes too long to find");
        }
        return lines;
    }

    private static List<String> platform(Platform platform) {
        int cores = platform.clusters().stream().mapToInt(Cluster::cores).sum();
        return List.of(
                Words.count(cores, "core") + " with a capacity of " + number(platform.capacity()),
                "Speed 1 is " + fastestCore(platform),
                "Idle power of all cores: " + si(platform.idlePower().toDouble(), "W"));
    }

    private static List<String> cluster(Platform platform, Cluster cluster) {
        Rational top = platform.speed(cluster, cluster.topFrequency());
        List<Rational> frequencies =
                new ArrayList<>(cluster.levels().stream().map(Level::frequency).toList());
        PowerCurve range = cluster.range();
        for (int i = 0; range != null && i <= RANGE_SAMPLES; i++) {
            frequencies.add(
                    range.low().plus(range.high().minus(range.low()).times(i).over(RANGE_SAMPLES)));
        }
        Rational best = frequencies.stream()
                .min(Comparator.comparingDouble(frequency -> energyAboveIdle(platform, cluster, frequency)))
                .orElseThrow();
        List<String> lines = new ArrayList<>();
        lines.add(Words.count(cluster.cores(), "core") + " of speed up to " + number(top) + ", with "
                + (cluster.sharedClock() ? "one shared clock" : "a clock for each"));
        lines.add("Most efficient " + (range == null ? "level: " : "frequency: about ") + hertz(best) + ", with "
                + si(energyAboveIdle(platform, cluster, best), "J") + " above idle for each ms of work");
        if (cluster.switchTime().signum() > 0) {
            lines.add("A frequency change takes " + time(cluster.switchTime()));
        }
        return lines;
    }

    private static List<String> level(Platform platform, Cluster cluster, Level level) {
        Rational speed = platform.speed(cluster, level.frequency());
        String unless = cluster.switchTime().signum() > 0 ? ", unless it saves a frequency change" : "";
        return List.of(
                "Speed " + number(speed),
                "Energy for each ms of work: " + si(level.power().over(speed).toDouble() / 1000, "J") + ", of which "
                        + si(energyAboveIdle(platform, cluster, level.frequency()), "J") + " is above idle",
                Scheduler.usefulLevels(cluster).contains(level)
                        ? "Worth using: nothing on this cluster does work at this speed for less"
                        : "Never worth using" + unless
                                + ": a mix of other levels and idling does its work for no more");
    }

    /** In joules for one millisecond of work at speed 1. */
    private static double energyAboveIdle(Platform platform, Cluster cluster, Rational frequency) {
        double watts = platform.power(cluster, frequency) - cluster.idlePower().toDouble();
        return watts / platform.speed(cluster, frequency).toDouble() / 1000;
    }

    private static String fastestCore(Platform platform) {
        Cluster fastest = platform.clusters().stream()
                .filter(cluster ->
                        platform.speed(cluster, cluster.topFrequency()).equals(Rational.ONE))
                .findFirst()
                .orElseThrow();
        return "a core of " + fastest.name() + " at " + hertz(fastest.topFrequency());
    }

    private static String hertz(Rational frequency) {
        return si(frequency.toDouble(), "Hz");
    }
}
