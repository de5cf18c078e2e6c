package io.admatch.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final String ENTRY_POINTS =
      "io\\.admatch\\.core\\.(Allocator|Flights|TrafficHistory)";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("io.admatch");

  @Test
  void packagesHaveNoCycles() {
    slices().assignedFrom(new ByPackage()).should().beFreeOfCycles().check(PRODUCT);
  }

  /**
   * The core's public package is left out. The whole core uses its records, and its entry points
   * use the whole core.
   */
  private static final class ByPackage implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      String name = type.getPackageName();
      return name.startsWith("io.admatch") && !name.equals("io.admatch.core")
          ? SliceIdentifier.of(name)
          : SliceIdentifier.ignore();
    }

    @Override
    public String getDescription() {
      return "packages";
    }
  }

  @Test
  void theJobUsesTheEngineAndNotTheCoresPublicEntryPoints() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.admatch.core.internal..", "io.admatch.formats..", "io.admatch.pipeline..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(ENTRY_POINTS)
        .check(PRODUCT);
  }

  @Test
  void theCoresStateChangesThroughMethods() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("io.admatch.core..")
        .and()
        .arePublic()
        .should()
        .beFinal()
        .check(PRODUCT);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(each -> !each.getName().equals("io.admatch.schema"))
        .isNotEmpty()
        .allSatisfy(each -> assertThat(each.tryGetPackageInfo()).as(each.getName()).isPresent());
  }

  @Test
  void onlyTheCompatPackageReachesIntoFlinkAndKafka() {
    noClasses()
        .that()
        .resideInAnyPackage("io.admatch.pipeline..", "io.admatch.state", "io.admatch.job")
        .and()
        .resideOutsideOfPackage("..compat")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.lang.reflect..",
            "org.apache.commons.lang3.reflect..",
            "org.apache.flink.streaming.runtime.tasks..",
            "org.apache.flink.streaming.api.operators..",
            "org.apache.flink.connector.kafka.sink.internal..",
            "org.apache.kafka.clients",
            "org.apache.kafka..internals..",
            "org.apache.kafka.common.record..",
            "org.apache.kafka.common.requests..",
            "org.apache.kafka.common.security..")
        .check(PRODUCT);
  }

  @Test
  void everyLoggerThatTheCommandsTurnOnIsNamedAfterAClass() throws IOException {
    String settings = Files.readString(Path.of("src/main/resources/log4j2.properties"));
    assertThat(Pattern.compile("name = (io\\.admatch.*)").matcher(settings).results())
        .isNotEmpty()
        .allSatisfy(name -> assertThat(PRODUCT.contain(name.group(1))).as(name.group()).isTrue());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
  io.admatch.core..     | org.apache.. io.admatch.schema.. io.admatch.formats..
  io.admatch.formats..  | org.apache.flink.. org.apache.kafka.. io.admatch.pipeline..
  io.admatch.pipeline.. | io.admatch.replay.. io.admatch.cli.. org.apache.parquet..
  io.admatch.replay..   | io.admatch.cli.. org.apache.kafka.. org.apache.flink.connector.kafka..
  ..internal.ledger..   | ..internal.optimum.. ..internal.policy.. ..internal.snapshot..
  ..internal.optimum..  | ..internal.policy.. ..internal.snapshot..
  ..internal.policy..   | ..internal.snapshot.. ..internal.market..
  ..internal.allocate.. | org.apache.kafka.. org.apache.flink.connector.kafka..
  """)
  void aLayerKnowsNothingOfThoseAfterIt(String layer, String others) {
    noClasses()
        .that()
        .resideInAPackage(layer)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others.split(" ", -1))
        .check(PRODUCT);
  }

  @Test
  void theDevelopmentPageNamesEveryClassOfFlinksThatTheJarUsesAndIsNotPublic() throws IOException {
    Set<String> used =
        PRODUCT.stream()
            .filter(own -> own.getName().matches("io\\.admatch\\.(pipeline|state|job)\\..*"))
            .flatMap(own -> own.getDirectDependenciesFromSelf().stream())
            .map(dependency -> outermost(dependency.getTargetClass()))
            .filter(
                type ->
                    type.getName().startsWith("org.apache.flink.")
                        && type.getAnnotations().stream()
                            .noneMatch(
                                mark -> mark.getRawType().getSimpleName().startsWith("Public")))
            .map(JavaClass::getSimpleName)
            .collect(toCollection(TreeSet::new));
    String section =
        Files.readString(Path.of("../../docs/development.md"))
            .replaceAll("(?s).*## Flink's internal classes", "");
    assertThat(
            Pattern.compile("`([A-Z]\\w+)`").matcher(section).results().map(name -> name.group(1)))
        .containsExactlyElementsOf(used);
  }

  private static JavaClass outermost(JavaClass type) {
    return type.getBaseComponentType()
        .getEnclosingClass()
        .map(ArchitectureTest::outermost)
        .orElse(type.getBaseComponentType());
  }
}
