package org.affectstream.ops;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the layout that docs/architecture.md describes. */
class ArchitectureTest {
  private static final String CORE = "org.affectstream.core.";

  /** From low to high. */
  private static final List<String> CORE_LAYERS =
      List.of(
          "base",
          "math",
          "signal",
          "recording",
          "study",
          "classifier",
          "recipe",
          "model",
          "session",
          "evaluation",
          "report");

  private static final List<String> STAGES = List.of("producer", "features", "classify", "store");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  !location.matches(Pattern.compile(".*(/target/(\\w+/)?test-|-tests\\.jar).*")))
          .importPackages("org.affectstream");

  @Test
  void coreKnowsNothingOfKafkaOrAvro() {
    noClasses()
        .that()
        .resideInAPackage(CORE + ".")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "org.apache.avro..",
            "org.affectstream.schemas..",
            "org.affectstream.ops..")
        .check(PRODUCT);
  }

  @Test
  void theLayersOfCoreLookOnlyDownwards() {
    classes()
        .that()
        .resideInAPackage(CORE + ".")
        .should()
        .resideInAnyPackage(packages(CORE, CORE_LAYERS))
        .check(PRODUCT);
    for (int layer = 0; layer < CORE_LAYERS.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage(CORE + CORE_LAYERS.get(layer) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(CORE, CORE_LAYERS.subList(layer + 1, CORE_LAYERS.size())))
          .check(PRODUCT);
    }
  }

  @Test
  void onlyOpsKnowsMoreThanOneStage() {
    for (String stage : STAGES) {
      String own = "org.affectstream." + stage + "..";
      noClasses()
          .that()
          .resideOutsideOfPackages(own, "org.affectstream.ops..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(own)
          .check(PRODUCT);
    }
  }

  @Test
  void thePackagesOfOpsFormNoCycle() {
    slices().matching("org.affectstream.ops.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  /** These functions of Math may differ in the last bit from one JDK or processor to another. */
  @Test
  void resultsRestOnStrictMath() {
    Set<String> inexact =
        Set.of(
            "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "exp", "expm1", "log", "log10",
            "log1p", "pow", "cbrt", "hypot", "sinh", "cosh", "tanh");
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(CORE, List.of("math", "signal", "classifier", "recipe", "model", "session")))
        .should()
        .callMethodWhere(
            DescribedPredicate.<JavaMethodCall>describe(
                "an inexact function of Math",
                call ->
                    call.getTargetOwner().isEquivalentTo(Math.class)
                        && inexact.contains(call.getName())))
        .check(PRODUCT);
  }

  private static String[] packages(String parent, List<String> names) {
    return names.stream().map(name -> parent + name + "..").toArray(String[]::new);
  }
}
