package org.hms.cli.experiments;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hms.cli.arguments.ModelFiles;
import org.hms.cli.arguments.OutputFolder;
import org.hms.cli.console.DiagnosticPrinter;
import org.hms.cli.console.Figures;
import org.hms.cli.console.Program;
import org.hms.cli.console.Summary;
import org.hms.cli.console.UserError;
import org.hms.dsl.Source;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.generator.Artifact;
import org.hms.dsl.generator.Literals;
import org.hms.dsl.report.FitPlot;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.PowerFit;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code hms fit}. */
@Command(description = "Fits power = alpha * speed ^ beta + static to each cluster's levels.", sortOptions = false)
public final class FitCommand implements Callable<Integer> {
    @ParentCommand
    private Program hms;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = ModelFiles.DESCRIPTION)
    private List<Path> files;

    @Option(names = "--platform", paramLabel = "NAME", description = "Only this platform.")
    private @Nullable String onlyPlatform;

    @Option(names = "--cluster", paramLabel = "NAME", description = "Only clusters of this name.")
    private @Nullable String onlyCluster;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Also write each plot here, as HTML and SVG.")
    private @Nullable Path folder;

    private record Target(Source source, Entry declaration, Platform platform, Cluster cluster) {}

    @Override
    public Integer call() {
        OutputFolder.check(folder);
        DiagnosticPrinter printer = new DiagnosticPrinter(hms.terminal());
        Workspace workspace = ModelFiles.read(files);
        printer.print(workspace.sanity());
        List<Target> targets = targets(workspace);
        if (!printer.sawErrors()) {
            if (targets.isEmpty()) {
                throw new UserError("The files declare no platform. Add one, or give the file that has it.");
            }
            ModelFiles.requireAmong(
                    "platform",
                    onlyPlatform,
                    targets.stream()
                            .map(each -> each.platform().name())
                            .distinct()
                            .toList());
        }
        targets.removeIf(
                each -> !ModelFiles.matches(onlyPlatform, each.platform().name()));
        if (!printer.sawErrors()) {
            ModelFiles.requireAmong(
                    "cluster",
                    onlyCluster,
                    targets.stream()
                            .map(each -> each.cluster().name())
                            .distinct()
                            .toList());
        }
        targets.removeIf(each -> !ModelFiles.matches(onlyCluster, each.cluster().name()));
        if (targets.stream().anyMatch(each -> each.cluster().range() == null)) {
            targets.removeIf(each -> each.cluster().range() != null);
        }
        for (Target target : targets) {
            if (target.cluster().levels().size() < PowerFit.MIN_LEVELS) {
                printer.print(target.source().locate(List.of(tooFewLevels(target))));
            } else {
                fit(target.platform(), target.cluster());
            }
        }
        return printer.status();
    }

    private static List<Target> targets(Workspace workspace) {
        List<Target> targets = new ArrayList<>();
        for (Source source : workspace.sources()) {
            for (Entry declaration : source.declarations(Keyword.PLATFORM)) {
                source.platform(declaration).ifPresent(platform -> {
                    for (int i = 0; i < platform.clusters().size(); i++) {
                        targets.add(new Target(
                                source,
                                declaration.all(Keyword.CLUSTER).get(i),
                                platform,
                                platform.clusters().get(i)));
                    }
                });
            }
        }
        return targets;
    }

    private static Finding tooFewLevels(Target target) {
        Cluster cluster = target.cluster();
        String has = cluster.range() != null
                ? "a range already, and no levels"
                : Words.count(cluster.levels().size(), "level");
        return Finding.error(
                Codes.TOO_FEW_LEVELS,
                target.declaration().origin().name(),
                "Cluster " + cluster.name() + " has " + has + ", but a curve needs at least " + PowerFit.MIN_LEVELS
                        + ".",
                "Measure more levels, or choose another cluster with --cluster.");
    }

    private void fit(Platform platform, Cluster cluster) {
        PowerFit fit = Scheduler.fit(platform, cluster);
        PowerCurve curve = fit.curve();
        double hertz = fit.efficientSpeed()
                * platform.topRate().over(cluster.performance()).toDouble();
        Summary summary = new Summary(
                hms.terminal(),
                cluster.name() + " of " + platform.name(),
                Words.count(cluster.levels().size(), "level"));
        hms.terminal()
                .out()
                .println("  range " + Unit.MEGAHERTZ.write(curve.low()) + " to " + Unit.MEGAHERTZ.write(curve.high())
                        + " power " + Unit.MILLIWATT.write(curve.alpha()) + " * speed ^ "
                        + Literals.decimal(curve.beta()) + " + "
                        + Unit.MILLIWATT.write(curve.staticPower()));
        summary.line("MAPE", Figures.fixed(fit.mape(), 2) + "%")
                .line(
                        "efficient",
                        "at speed " + Words.number(Rational.of(BigDecimal.valueOf(fit.efficientSpeed()))) + ", "
                                + Figures.scaled(hertz, "Hz"));
        double slowest = curve.low()
                .times(cluster.performance())
                .over(platform.topRate())
                .toDouble();
        if (curve.power(slowest) < cluster.idlePower().toDouble()) {
            summary.line(
                    "note",
                    "At its low end the curve is under the idle power, which a model may not be. Start the range"
                            + " higher, or raise its last term.");
        }
        TextPlot.of(platform, cluster, curve).forEach(hms.terminal().out()::println);
        if (folder != null) {
            String name = platform.name() + "." + cluster.name() + ".fit";
            summary.files(OutputFolder.write(
                    folder,
                    List.of(
                            new Artifact(name + ".html", out -> out.write(FitPlot.html(platform, cluster, fit))),
                            new Artifact(name + ".svg", out -> out.write(FitPlot.svg(platform, cluster, fit))))));
        }
    }
}
