package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;

/** The manual says what the program does. */
class ManualTest {
  private static final String PROMPT = "$ ./stochrt ";

  @TempDir Path folder;

  /** Each command of a console block is run, and prints what follows it, if anything. */
  @ParameterizedTest
  @MethodSource("org.stochrt.it.Manual#pages")
  void everyCommandRunsAsShownAndEveryLinkLeadsSomewhere(Path page) throws IOException {
    for (Manual.Block block : Manual.blocks(page)) {
      for (String step :
          block.language().equals("console")
              ? block.text().split("(?m)^(?=\\$ )", -1)
              : new String[0]) {
        assertThat(step).startsWith(PROMPT);
        String command = step.substring(PROMPT.length(), step.indexOf('\n'));
        Run run =
            Run.of(
                Arrays.stream(command.replace("'", "").split(" +", -1))
                    .map(this::located)
                    .toArray());
        String shown = step.substring(step.indexOf('\n') + 1);
        assertThat(run.status()).as(command + ": " + run.err()).isLessThan(2);
        assertThat(run.out().replace(Run.ROOT + "/", ""))
            .as(command)
            .startsWith(shown.replaceFirst("(?m)^…\\n\\z", ""));
      }
    }
    assertThat(
            Pattern.compile("\\]\\((?!https?:)([^)#]+)")
                .matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }

  private Object located(String word) {
    return word.startsWith("examples/")
        ? Run.ROOT.resolve(word)
        : word.matches("\\w+\\.(csv|html|json|xml|yaml)") ? folder.resolve(word) : word;
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    String readme = Files.readString(Run.ROOT.resolve("README.md"));
    assertThat(Manual.pages())
        .filteredOn(page -> page.startsWith(Run.ROOT.resolve("docs")))
        .allMatch(
            page ->
                readme.contains(
                    "](" + Run.ROOT.relativize(page).toString().replace('\\', '/') + ")"));
  }

  private static void passes(Object contract) {
    assertThat(
            AnnotationSupport.findAnnotatedMethods(
                contract.getClass(), Test.class, HierarchyTraversalMode.TOP_DOWN))
        .isNotEmpty()
        .allSatisfy(test -> ReflectionSupport.invokeMethod(test, contract));
  }

  @Test
  void thePlugInPagesExtensionsPassTheirContractsAndItsPolicyRuns() throws Exception {
    Path sources = Files.createDirectories(folder.resolve("src"));
    Manual.writeJava(Manual.blocks(Run.ROOT.resolve("docs/plugins.md")), sources, false);
    String test = Files.readString(sources.resolve("LeastServedTest.java"));
    for (String policy : List.of("Blend", "CoolDown")) {
      Run.write(sources, policy + "Test.java", test.replace("LeastServed", policy));
    }
    Path classes = Javac.compile(sources, folder.resolve("classes"));
    try (var loader =
        new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
      for (String name :
          List.of("LeastServed", "Blend", "CoolDown", "Overrun", "TooLong", "TaskList")) {
        passes(ReflectionSupport.newInstance(loader.loadClass("demo." + name + "Test")));
      }
      var engine =
          Stochrt.create(
              Extensions.installed()
                  .with(
                      (Scheduler)
                          ReflectionSupport.newInstance(loader.loadClass("demo.LeastServed"))));
      TaskSetSpec spec =
          TaskSetSpec.of(
              TaskSpec.periodic("long", "10", Map.of(4, 1.0)).build(),
              TaskSpec.periodic("short", "10", Map.of(1, 1.0)).build());
      Analysis analysis =
          engine.analyze(
              spec.toBuilder().policy(Selection.parse("least-served")).build(),
              Settings.DEFAULT.withAnalyzers("state-space"));
      assertThat(
              analysis.task("short").findings().get(0).result().responseTime().orElseThrow().mean())
          .hasValue(2);
    }
  }
}
