package org.affectstream.ops;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the layout that docs/architecture.md describes. */
class ArchitectureTest {
  private static final String ROOT = "org.affectstream.";
  private static final String CORE = ROOT + "core.";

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
          "audience",
          "report");

  /** The table of modules, by their packages. A module may also use what those it uses use. */
  private static final Map<String, List<String>> USES =
      Map.of(
          "core", List.of(),
          "schemas", List.of("core"),
          "runtime", List.of("core", "schemas"),
          "producer", List.of("runtime"),
          "features", List.of("runtime"),
          "classify", List.of("runtime"),
          "store", List.of("runtime"),
          "analysis", List.of("producer", "features", "classify", "store"),
          "web", List.of("analysis"),
          "ops", List.of("web"));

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
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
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
  void eachModuleUsesOnlyWhatTheTableAllows() {
    classes().should().resideInAnyPackage(packages(ROOT, USES.keySet())).check(PRODUCT);
    for (String module : USES.keySet()) {
      Set<String> forbidden = new HashSet<>(USES.keySet());
      forbidden.removeAll(withAllThatItUses(module));
      noClasses()
          .that()
          .resideInAPackage(ROOT + module + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ROOT, forbidden))
          .check(PRODUCT);
    }
  }

  @Test
  void theClientLibraryNeedsNeitherStreamsNorTheNumericCode() {
    for (String from : List.of(ROOT + "schemas..", CORE + "base..")) {
      classes()
          .that()
          .resideInAPackage(from)
          .should()
          .onlyDependOnClassesThat(
              resideInAnyPackage(
                      "java..",
                      "javax..",
                      "com.fasterxml.jackson..",
                      "org.apache.avro..",
                      "org.apache.kafka.clients..",
                      "org.apache.kafka.common..",
                      "org.jspecify..",
                      "org.slf4j..",
                      ROOT + "schemas..",
                      CORE + "base..")
                  .or(describe("primitive", type -> type.getBaseComponentType().isPrimitive())))
          .check(PRODUCT);
    }
  }

  /** At depth n, packages that share the first n parts of their names count as one. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, Integer.MAX_VALUE})
  void packagesFormNoCycle(int depth) {
    SliceAssignment byPackage =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            String name = type.getPackageName();
            return name.startsWith(ROOT)
                ? SliceIdentifier.of(
                    Stream.of(name.substring(ROOT.length()).split("\\.", -1)).limit(depth).toList())
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "packages to depth " + depth;
          }
        };
    slices().assignedFrom(byPackage).should().beFreeOfCycles().check(PRODUCT);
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

  private static Set<String> withAllThatItUses(String module) {
    Set<String> all = new HashSet<>(Set.of(module));
    USES.get(module).forEach(used -> all.addAll(withAllThatItUses(used)));
    return all;
  }

  private static String[] packages(String parent, Collection<String> names) {
    return names.stream().map(name -> parent + name + "..").toArray(String[]::new);
  }
}
