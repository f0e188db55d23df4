package org.hms.scheduler;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.hms.scheduler.internal.search.Strategy;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "org.hms.scheduler";

    /** A package may use only those before it. */
    private static final List<String> LAYERS = Stream.of(
                    ".model",
                    ".internal.check",
                    ".internal.lp",
                    ".internal.instance",
                    ".internal.relaxation",
                    ".internal.rents",
                    ".internal.fluid.placement",
                    ".internal.fluid.ordering",
                    ".internal.fluid.planning",
                    ".internal.fluid.compaction",
                    ".internal.sporadic",
                    ".internal.feasibility",
                    ".internal.overheads",
                    ".internal.rolling",
                    ".internal.sequence",
                    ".internal.exhaustive",
                    ".internal.refutation",
                    ".internal.reference.fit",
                    ".internal.reference.gwa",
                    ".internal.reference.minlp",
                    ".internal.search",
                    ".internal.typical",
                    ".internal.strategies",
                    ".internal.verdicts",
                    ".internal.modes",
                    ".internal.review",
                    ".online",
                    "")
            .map(name -> ROOT + name)
            .toList();

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(ROOT);

    @Test
    void everyPackageHasALayer() {
        assertEquals(
                List.of(),
                CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> !LAYERS.contains(name))
                        .distinct()
                        .toList());
    }

    @Test
    void noPackageImportsUpwards() {
        for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS.get(layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.subList(layer + 1, LAYERS.size()).toArray(String[]::new))
                    .allowEmptyShould(true)
                    .check(CLASSES);
        }
    }

    @Test
    void noStrategyKnowsAnother() {
        for (JavaClass strategy : CLASSES) {
            if (strategy.isAssignableTo(Strategy.class) && !strategy.isInterface()) {
                assertEquals(
                        List.of(),
                        strategy.getDirectDependenciesFromSelf().stream()
                                .map(dependency -> dependency.getTargetClass())
                                .filter(other -> other.isAssignableTo(Strategy.class) && !other.isInterface())
                                .toList());
            }
        }
    }

    @Test
    void theVerifierUsesTheModelAlone() {
        classes()
                .that()
                .resideInAPackage(ROOT + ".internal.check")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(ROOT + ".internal.check", ROOT + ".model", "java..", "org.jspecify..")
                .check(CLASSES);
    }
}
