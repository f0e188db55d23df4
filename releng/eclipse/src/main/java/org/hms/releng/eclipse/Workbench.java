package org.hms.releng.eclipse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An Eclipse that p2 has provisioned, with the HMS feature installed from the zipped site as a user's would be. */
public final class Workbench {
    private static final String DIRECTOR = "org.eclipse.equinox.p2.director";
    private static final String PROFILE = "HmsWorkbench";

    private final Path module;
    private final Path target;
    private final Equinox installation;

    Workbench(Path module, String folder) {
        this.module = module;
        target = module.resolve("target");
        installation = new Equinox(target.resolve(folder));
    }

    /** Takes this module's folder, a workspace and the folder of examples, and runs until the window is closed. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Workbench workbench = new Workbench(Path.of(args[0]), "workbench");
        Path stamp = workbench.installation.home().resolve("installed");
        Path site = workbench.target.resolve(UpdateSite.ZIP);
        if (!Files.exists(stamp) || Files.getLastModifiedTime(stamp).compareTo(Files.getLastModifiedTime(site)) < 0) {
            System.err.println("Installing the plug-in into a new Eclipse...");
            workbench.install();
            // By name, since the class can be loaded inside Eclipse only.
            workbench.addStartup(Workbench.class.getPackageName() + ".Examples", workbench.target.resolve("classes"));
            Files.createFile(stamp);
        }
        ProcessBuilder launch = workbench.launch(Path.of(args[1]), List.of("-D" + Examples.PROPERTY + "=" + args[2]));
        System.exit(launch.inheritIO().start().waitFor());
    }

    void install() throws IOException, InterruptedException {
        Equinox platform = new Equinox(target.resolve("platform"));
        Path repository = Archives.fresh(target.resolve("platform-site"));
        List<String> plugins = new ArrayList<>();
        for (Path jar : Archives.list(platform.home().resolve("plugins"))) {
            plugins.add("<plugin id=\"" + Archives.header(jar, "Bundle-SymbolicName") + "\"/>");
        }
        String template = Files.readString(module.resolve("src/main/p2/workbench.product"));
        Path product = Files.writeString(
                target.resolve("workbench.product"), template.replace("@plugins@", String.join("\n", plugins)));
        platform.publish(
                "FeaturesAndBundlesPublisher",
                repository,
                "-source",
                platform.home().toString(),
                "-publishArtifacts");
        platform.publish(
                "ProductPublisher",
                repository,
                "-productFile",
                product.toString(),
                "-flavor",
                "tooling",
                "-configs",
                "gtk.linux.x86_64");
        platform.run(
                DIRECTOR,
                "-repository",
                Equinox.uri(repository),
                "-installIU",
                "org.hms.workbench",
                "-destination",
                Archives.fresh(installation.home()).toString(),
                "-profile",
                PROFILE,
                "-roaming",
                "-profileProperties",
                "org.eclipse.update.install.features=true",
                "-p2.os",
                "linux",
                "-p2.ws",
                "gtk",
                "-p2.arch",
                "x86_64");
        String site = "jar:" + Equinox.uri(target.resolve(UpdateSite.ZIP)) + "!/";
        installation.run(DIRECTOR, "-repository", site, "-installIU", "org.hms.feature.feature.group");
    }

    /** Adds a bundle of classes, one of which the workbench runs once its window is open. */
    void addStartup(String className, Path classes) throws IOException {
        Map<String, byte[]> entries = new HashMap<>(Archives.contents(classes));
        String extension = "<?eclipse version=\"3.4\"?><plugin><extension point=\"org.eclipse.ui.startup\">"
                + "<startup class=\"" + className + "\"/></extension></plugin>";
        entries.put("plugin.xml", extension.getBytes(StandardCharsets.UTF_8));
        String requires = "org.eclipse.core.runtime,org.eclipse.core.resources,org.eclipse.jface.text,"
                + "org.eclipse.ui,org.eclipse.ui.ide,org.eclipse.ui.views,org.eclipse.ui.workbench.texteditor";
        String jar = "plugins/org.hms.startup_1.0.0.jar";
        Archives.bundle(
                installation.home().resolve(jar),
                Map.of(
                        "Bundle-SymbolicName",
                        "org.hms.startup;singleton:=true",
                        "Bundle-Version",
                        "1.0.0",
                        "Require-Bundle",
                        requires),
                entries);
        Files.writeString(
                installation.home().resolve("configuration/org.eclipse.equinox.simpleconfigurator/bundles.info"),
                "org.hms.startup,1.0.0," + jar + ",4,false\n",
                StandardOpenOption.APPEND);
    }

    ProcessBuilder launch(Path workspace, List<String> vmArguments) throws IOException {
        List<String> command = installation.command(vmArguments);
        command.addAll(List.of("-data", workspace.toString()));
        command.addAll(List.of(
                "-pluginCustomization",
                module.resolve("src/main/p2/preferences.ini").toString()));
        return new ProcessBuilder(command);
    }
}
