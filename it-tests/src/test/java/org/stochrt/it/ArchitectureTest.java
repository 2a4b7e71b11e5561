package org.stochrt.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Effort;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Observation;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Skip;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.Verdict;

class ArchitectureTest {
  private static final String PLAIN_VALUES = "the plain values";
  private static final String FRONT_DOOR = "the front door";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location ->
                  !location.contains("test-classes") && !location.contains("/org/stochrt/it/"))
          .importPackages("org.stochrt");

  @Test
  void theArrowsPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy("org.stochrt.api..")
        .layer("model")
        .definedBy("org.stochrt.model..")
        .layer("analysis-fp")
        .definedBy("org.stochrt.analysis.fp..")
        .layer("analysis-dk")
        .definedBy("org.stochrt.analysis.dk..")
        .layer("simulator")
        .definedBy("org.stochrt.simulator..")
        .layer("formats")
        .definedBy("org.stochrt.formats..")
        .layer("engine")
        .definedBy("org.stochrt.engine..")
        .layer("report")
        .definedBy("org.stochrt.report..")
        .layer("cli")
        .definedBy("org.stochrt.cli..")
        .optionalLayer("spark")
        .definedBy("org.stochrt.spark..")
        .whereLayer("api")
        .mayNotAccessAnyLayer()
        .whereLayer("model")
        .mayOnlyAccessLayers("api")
        .whereLayer("analysis-fp")
        .mayOnlyAccessLayers("api", "model")
        .whereLayer("analysis-dk")
        .mayOnlyAccessLayers("api", "model")
        .whereLayer("simulator")
        .mayOnlyAccessLayers("api", "model")
        .whereLayer("formats")
        .mayOnlyAccessLayers("api", "model")
        .whereLayer("engine")
        .mayOnlyAccessLayers("api", "model")
        .whereLayer("report")
        .mayOnlyAccessLayers("api", "engine")
        .whereLayer("cli")
        .mayOnlyAccessLayers("api", "engine", "formats", "report")
        .whereLayer("spark")
        .mayOnlyAccessLayers("api", "engine", "report", "cli")
        .check(CLASSES);
  }

  /** The front door calls the stages and wraps what they give. They know only its plain values. */
  @Test
  void theEngineHasItsStages() {
    List<Class<?>> plain =
        List.of(
            Settings.class,
            Effort.class,
            Verdict.class,
            Finding.class,
            TimeModel.class,
            Observation.class,
            Skip.class,
            Contradiction.class,
            PluginException.class,
            Assignment.Outcome.class,
            Margin.Scan.class);
    assertStages(
        "org.stochrt.engine",
        List.of(
            "text",
            "effort",
            PLAIN_VALUES,
            "load",
            "prepare",
            "run",
            "judge",
            "choose",
            "predict",
            "evaluate",
            "search",
            FRONT_DOOR,
            "explain",
            "experiment"),
        type -> plain.stream().anyMatch(type::isEquivalentTo));
  }

  @Test
  void theEnginesExportedPackageHoldsNothingInternal() {
    assertThat(CLASSES)
        .filteredOn(
            type ->
                type.getPackageName().equals("org.stochrt.engine")
                    && type.isTopLevelClass()
                    && !type.getSimpleName().equals("package-info"))
        .isNotEmpty()
        .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
  }

  @Test
  void theCommandLineHasItsStages() {
    assertStages(
        "org.stochrt.cli",
        List.of("console", "input", "output", "command", FRONT_DOOR),
        type -> false);
  }

  /**
   * A stage may use those before it, and of the module's top package only the plain values. Every
   * package must be listed, so that a new one gets its place in the order.
   */
  private static void assertStages(
      String top, List<String> stages, Predicate<JavaClass> isPlainValue) {
    ToIntFunction<JavaClass> place =
        type -> {
          if (type.getPackageName().equals(top)) {
            return isPlainValue.test(type)
                ? stages.indexOf(PLAIN_VALUES)
                : stages.indexOf(FRONT_DOOR);
          }
          String stage = type.getPackageName().substring(top.length() + 1);
          assertThat(stages).contains(stage);
          return stages.indexOf(stage);
        };
    Predicate<JavaClass> inModule = type -> (type.getPackageName() + ".").startsWith(top + ".");
    List<Dependency> arrows =
        CLASSES.stream()
            .filter(inModule)
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(arrow -> inModule.test(arrow.getTargetClass()))
            .toList();
    assertThat(arrows).isNotEmpty();
    assertThat(arrows)
        .filteredOn(
            arrow ->
                place.applyAsInt(arrow.getTargetClass().getBaseComponentType())
                    > place.applyAsInt(arrow.getOriginClass()))
        .as("arrows back")
        .isEmpty();
  }

  @Test
  void onlyTheJudgeSetsAVerdict() {
    assertThat(CLASSES.get("org.stochrt.engine.judge.Judgement").getConstructorCallsToSelf())
        .extracting(call -> call.getOriginOwner().getSimpleName())
        .containsOnly("Judge");
  }

  /** So a reader has no warning without a direction, other than the listed conventions. */
  @Test
  void readersWarnThroughTheirNotesAlone() {
    noClasses()
        .that()
        .resideInAPackage("org.stochrt.formats..")
        .and()
        .resideOutsideOfPackage("org.stochrt.formats.notes")
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe("assume", access -> access.getName().equals("assume")))
        .check(CLASSES);
  }

  @Test
  void theReportShowsAndComputesNothing() {
    noClasses()
        .that()
        .resideInAPackage("org.stochrt.report..")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "of the engine",
                call ->
                    call.getTargetOwner().isEquivalentTo(Stochrt.class)
                        && !call.getName().equals("version")))
        .orShould()
        .implement(ScheduleTracer.Listener.class)
        .check(CLASSES);
  }

  @Test
  void policiesUseThePublicApiAlone() {
    noClasses()
        .that()
        .resideInAPackage("org.stochrt.model.policy")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "java..", "org.jspecify..", "org.stochrt.api", "org.stochrt.model.policy")
        .check(CLASSES);
  }

  @Test
  void onlyItsOwnModuleNeedsSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.stochrt.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(CLASSES);
  }

  @Test
  void librariesNeitherPrintNorExit() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.stochrt.cli..", "org.stochrt.spark..")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("ch.qos..")
        .check(CLASSES);
  }

  /** A nested class goes by the name of the class around it, so only top-level ones count. */
  @Test
  void noClassNameIsUsedTwice() {
    Map<String, Long> uses =
        CLASSES.stream()
            .filter(JavaClass::isTopLevelClass)
            .map(JavaClass::getSimpleName)
            .filter(name -> !name.equals("package-info"))
            .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    assertThat(uses.keySet().stream().filter(name -> uses.getOrDefault(name, 0L) > 1)).isEmpty();
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(CLASSES).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }
}
