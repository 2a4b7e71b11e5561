package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** Seeded random tests of all formats. */
class PropertiesTest extends FormatTestBase {
  private static final Pattern TOKEN = Pattern.compile("[\\w.]+|(?s:.)");
  private static final List<String> ODDITIES =
      List.of(
          "",
          "0",
          "-1",
          "1",
          "1e-99",
          "1e99",
          "1e-399",
          "1e399",
          "1e9999999999",
          "9007199254740993",
          "0.5",
          "NaN",
          "null",
          "1,5",
          "30Hz",
          "\"",
          "'",
          "\n",
          "\t",
          ",",
          ";",
          ":",
          "#",
          "%s",
          "{",
          "}",
          "[",
          "]",
          "<",
          ">",
          "&",
          "*",
          "\\",
          "\0",
          "\u0085",
          "µ",
          "😀",
          "- ",
          " ");

  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<String> fixtures() {
    return Stream.of(
        "all.yaml", "tasks.csv", "simso.xml", "rt-app.json", "current.amxmi", "early.amxmi");
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void convertingChangesNoAnalysisAndKeepsAssumptionsAsComments(String name) {
    TaskSetSpec set = read(fixture(name));
    String yaml = write("yaml", set);
    assertThat(analysed(read(yaml))).isEqualTo(analysed(set));
    set.assumptions().stream()
        .filter(clause -> !read(yaml).assumptions().contains(clause))
        .forEach(clause -> assertThat(yaml.replace("\n#  ", "")).contains("# " + clause));
  }

  @Test
  void tracesAreNamedFromTheNewFolder() throws IOException {
    file("my trace.csv", "a,b\n5,1\n9,2\n7,4\n");
    TaskSetSpec set =
        read(
            "unit: ms\n"
                + "tasks: [{period: 9, execution: {samples: my trace.csv, column: b, skip: 1, unit:"
                + " us}}]");
    Path other = Files.createDirectory(folder.resolve("other"));
    Path copy =
        file(
            "other/copy.yaml",
            installed(Format.class, "yaml").write(set, Optional.of(other), warning -> {}));
    assertThat(work(TaskSetFiles.read(copy), 0)).containsExactly(0.002, 0.003, 0.004);
  }

  @Test
  void writingThenReadingIsTheIdentity() {
    for (int round = 0; round < 60; round++) {
      TaskSetSpec set =
          TaskSetSpec.builder()
              .name(oddName())
              .unit(Unit.US)
              .resolution(Time.parse("500ns"))
              .assume(oddName())
              .onMiss(pick(List.of(OnMiss.values())))
              .highestPriority(pick(List.of(HighestPriority.values())))
              .tasks(IntStream.range(0, random.nextInt(1, 4)).mapToObj(this::task).toList())
              .build();
      TaskSetSpec back = read(write("yaml", set));
      assertThat(back.name()).isEqualTo(set.name());
      assertThat(analysed(back)).isEqualTo(analysed(set));
    }
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String oddName() {
    return pick(ODDITIES) + pick(List.of("x", "null", "~", "period, wcet")) + pick(ODDITIES);
  }

  private Time someTime() {
    return Time.of(BigDecimal.valueOf(random.nextInt(100, 9999), random.nextInt(3)));
  }

  private TaskSpec task(int index) {
    TaskSpec.Builder task =
        TaskSpec.builder(oddName() + index, distribution(0), distribution(0))
            .core(oddName())
            .priority(random.nextInt(-5, 5))
            .preemptible(random.nextBoolean());
    if (random.nextBoolean()) {
      task.deadline(someTime())
          .offset(someTime())
          .jitter(distribution(0))
          .scale(new BigDecimal("1.25"));
      task.limit(pick(List.of(Question.values())), Math.pow(random.nextDouble(), 30))
          .unmodelled(oddName());
    }
    return task.build();
  }

  private DistributionSpec distribution(int depth) {
    double p = random.nextDouble();
    return switch (random.nextInt(depth < 2 ? 7 : 5)) {
      case 0 -> DistributionSpec.constant(someTime());
      case 1 ->
          DistributionSpec.table(new TreeMap<>(Map.of(someTime().toString(), p, "0.02ms", 1 - p)));
      case 2 ->
          DistributionSpec.samples(
              Trace.of(random.ints(40, 1, 4).mapToDouble(i -> i * (1 + p)).toArray()), Unit.MS);
      case 3 ->
          DistributionSpec.family("uniform", List.of("2", "8"), Map.of("step", "3"), Place.NOWHERE);
      case 4 -> DistributionSpec.family("normal", Map.of("mean", someTime().toString(), "sd", "2"));
      case 5 -> DistributionSpec.sum(List.of(distribution(depth + 1), distribution(depth + 1)));
      default ->
          DistributionSpec.mixture(
              List.of(distribution(depth + 1), distribution(depth + 1)), List.of(p, 1 - p));
    };
  }

  private String mutated(String text) {
    List<String> tokens =
        new ArrayList<>(TOKEN.matcher(text).results().map(match -> match.group()).toList());
    List<Integer> numbers =
        IntStream.range(0, tokens.size())
            .filter(i -> tokens.get(i).matches("[\\d.]+"))
            .boxed()
            .toList();
    for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
      int at = random.nextBoolean() ? pick(numbers) : random.nextInt(tokens.size());
      tokens.set(
          at,
          random.nextBoolean()
              ? pick(ODDITIES)
              : random.nextBoolean() ? tokens.get(pick(numbers)) : pick(tokens));
    }
    return String.join(
        "",
        tokens.subList(0, random.nextInt(20) == 0 ? random.nextInt(tokens.size()) : tokens.size()));
  }

  /** Checks that each mutant gives finite figures or an input error, and that both occur. */
  private void assertSurvives(String text, Function<String, TaskSetSpec> reader) {
    int rounds = Integer.getInteger("mutants", 120);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      String mutant = mutated(text);
      try {
        assertThat(ticks(reader.apply(mutant)).tasks())
            .as(mutant)
            .allMatch(task -> Double.isFinite(task.utilization() + task.execution().variance()));
      } catch (InputException e) {
        assertThat(e.remedy()).isNotBlank();
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(mutant, e);
      }
    }
    assertThat(refused).isStrictlyBetween(0, rounds);
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void aMutatedFileGivesAResultOrAnInputError(String name) {
    assertSurvives(fixture(name).replace("etm=\"wcet\"", "etm=\"acet\""), this::read);
  }

  @ParameterizedTest
  @ValueSource(strings = {"samples", "histogram"})
  void aMutatedTraceGivesAResultOrAnInputError(String key) {
    String cyclictest =
        """
        # Histogram
        000001 000003
        000002 000005
        # Max Latencies: 9
        # Histogram Overflows: 1
        """;
    for (String text : List.of("# run\nvalue;count\n1,5;2\n3;4\n5;1\n", cyclictest)) {
      assertSurvives(
          text,
          mutant -> {
            file("trace", mutant);
            return read(
                "unit: us\ntasks: [{period: 99, execution: {" + key + ": trace, column: 2}}]");
          });
    }
  }
}
