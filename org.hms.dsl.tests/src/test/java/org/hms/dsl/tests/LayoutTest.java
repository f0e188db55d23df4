package org.hms.dsl.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** How the language's packages may use each other, and what the plug-in asks of Eclipse. */
class LayoutTest {
    private static final JavaClasses WRITTEN = new ClassFileImporter()
            .withImportOption(location ->
                    !location.matches(Pattern.compile(".*/org/hms/dsl/(tests|hms|parser|services|serializer)/.*")))
            .importPackages("org.hms.dsl");

    @Test
    void noPackagesImportEachOther() {
        slices().matching("org.hms.(**)").should().beFreeOfCycles().check(WRITTEN);
    }

    @Test
    void theLoweringKnowsNothingOfTheChecks() {
        noClasses()
                .that()
                .resideInAPackage("..lowering")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..validation")
                .check(WRITTEN);
    }

    @Test
    void theLanguageUsesOnlyTheSchedulersApi() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.hms.scheduler.internal..")
                .check(WRITTEN);
    }

    /** Otherwise it would install into an older Eclipse, and fail there on a method that is missing. */
    @Test
    void thePlugInRequiresTheEclipseThatItIsCompiledAgainst() throws IOException {
        Path plugIn = Models.ROOT.resolve("org.hms.dsl.ui");
        String compiled = Files.readString(plugIn.resolve("pom.xml"))
                + Files.readString(Models.ROOT.resolve("releng/eclipse/pom.xml"));
        String manifest = Files.readString(plugIn.resolve("src/main/resources/META-INF/MANIFEST.MF"));
        List<String> required = manifest.split("Require-Bundle:", 2)[1]
                .lines()
                .map(String::strip)
                .toList();
        assertTrue(required.size() >= 10);
        for (String line : required) {
            String bundle = line.split("[;,]", 2)[0];
            Matcher version = Pattern.compile(Pattern.quote(bundle) + "</artifactId><version>(\\d+)\\.(\\d+)")
                    .matcher(compiled);
            assertTrue(version.find(), bundle);
            String range = "[" + version.group(1) + "." + version.group(2) + ".0,"
                    + (Integer.parseInt(version.group(1)) + 1) + ".0.0)";
            assertTrue(line.startsWith(bundle + ";bundle-version=\"" + range + "\""), line);
        }
    }
}
