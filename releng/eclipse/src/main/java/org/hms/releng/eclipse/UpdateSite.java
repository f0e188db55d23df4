package org.hms.releng.eclipse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Publishes the plug-in, its feature and their category as a p2 repository, and zips that. */
public final class UpdateSite {
    static final String ZIP = "hms-update-site.zip";

    private UpdateSite() {}

    /** Takes this module's folder. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path templates = Path.of(args[0], "src/main/p2");
        Path target = Path.of(args[0], "target");
        Path plugin = target.resolve("org.hms.dsl.ui.jar");
        String version = Archives.header(plugin, "Bundle-Version");

        Path source = Archives.fresh(target.resolve("site-source"));
        Files.copy(
                plugin, Files.createDirectory(source.resolve("plugins")).resolve("org.hms.dsl.ui_" + version + ".jar"));
        String feature = Files.readString(templates.resolve("feature.xml")).replace("@version@", version);
        Archives.zip(
                Files.createDirectory(source.resolve("features")).resolve("org.hms.feature_" + version + ".jar"),
                Map.of("feature.xml", feature.getBytes(StandardCharsets.UTF_8)));

        Equinox platform = BarePlatform.assemble(target.resolve("jars"), target.resolve("platform"));
        Path site = Archives.fresh(target.resolve("site"));
        platform.publish(
                "FeaturesAndBundlesPublisher",
                site,
                "-source",
                source.toString(),
                "-publishArtifacts",
                "-metadataRepositoryName",
                "HMS",
                "-artifactRepositoryName",
                "HMS");
        platform.publish(
                "CategoryPublisher",
                site,
                "-categoryDefinition",
                Equinox.uri(templates.resolve("category.xml")),
                "-categoryQualifier",
                "org.hms");
        // The time of publishing is all that would differ between two builds.
        for (String index : List.of("content.jar", "artifacts.jar")) {
            Map<String, byte[]> entries = Archives.entries(site.resolve(index));
            entries.replaceAll((name, xml) -> new String(xml, StandardCharsets.UTF_8)
                    .replaceAll("(name='p2.timestamp' value=)'\\d+'", "$1'0'")
                    .getBytes(StandardCharsets.UTF_8));
            Archives.zip(site.resolve(index), entries);
        }
        Archives.zip(target.resolve(ZIP), Archives.contents(site));
    }
}
