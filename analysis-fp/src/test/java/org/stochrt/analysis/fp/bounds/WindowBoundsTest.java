package org.stochrt.analysis.fp.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stochrt.analysis.fp.Sets.task;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.analysis.fp.Sets;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Pmf;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Rounded;
import org.stochrt.model.family.Exponential;
import org.stochrt.model.policy.FixedPriority;

class WindowBoundsTest {
  private static final Map<String, Analyzer> ANALYZERS =
      Map.of("carry-in", new CarryIn(), "inflation", new Inflation(), "cantelli", new Cantelli());

  private static double bound(String name, String options, TaskSet set) {
    return Sets.result(ANALYZERS.get(name), options, set, set.tasks().size(), Question.WORST_CASE)
        .high();
  }

  private static Task.Builder[] randomTasks(RandomGenerator random) {
    int count = random.nextInt(2, 5);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              long period = random.nextLong(6 + 6L * i, 14 + 10L * i);
              double rare = Math.pow(10, -random.nextInt(1, 9));
              return task(
                      period,
                      random.nextInt(0, 2),
                      .6,
                      random.nextInt(1, 4),
                      .4,
                      random.nextInt(3, 12),
                      rare)
                  .deadline(period - random.nextInt(3));
            })
        .toArray(Task.Builder[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "carry-in, 1.47940018535e-41, 0.001",
    "inflation, 8.93099893921e-44, 0.001",
    "cantelli, 0.0248432753197, 0.985195461973"
  })
  void referenceValues(String name, double tiny, double farMode) {
    assertThat(
            bound(
                name,
                "",
                Sets.of(
                    task(10, 1, .999, 4, .001),
                    task(25, 3, .99, 9, .01),
                    task(40, 4, .999, 11, .001),
                    task(400, 120, .9, 140, .1))))
        .isCloseTo(tiny, withinPercentage(1e-5));
    assertThat(
            bound(
                name,
                "",
                Sets.of(task(14, 1, .5, 2, .5), task(2000, 100, .999, 1000, .001).deadline(120))))
        .isCloseTo(farMode, withinPercentage(1e-5));
  }

  @Property(tries = 60, seed = "1")
  void equalsTheDefinition(@ForAll long seed) {
    TaskSet set = Sets.of(randomTasks(new SplittableRandom(seed)));
    for (String name : List.of("carry-in", "inflation")) {
      double expected = NaiveBounds.bound(set.tasks(), name.equals("inflation"));
      assertThat(bound(name, "", set)).isCloseTo(expected, within(1e-8 * expected));
      assertThat(bound(name, "method=chernoff", set))
          .isGreaterThanOrEqualTo(expected * (1 - 1e-12));
    }
  }

  @Property(tries = 60, seed = "2")
  void aFurtherHigherTaskNeverLowersABound(@ForAll long seed) {
    Task.Builder[] tasks = randomTasks(new SplittableRandom(seed));
    for (String name : ANALYZERS.keySet()) {
      assertThat(bound(name, "", Sets.of(tasks)))
          .isGreaterThanOrEqualTo(
              bound(name, "", Sets.of(Arrays.copyOfRange(tasks, 1, tasks.length))) * (1 - 1e-9));
    }
  }

  @Property(tries = 40, seed = "3")
  void littleWorkLoosensABoundButKeepsItSafe(@ForAll long seed) {
    TaskSet set = Sets.of(randomTasks(new SplittableRandom(seed)));
    Task last = set.tasks().get(set.tasks().size() - 1);
    double starved =
        new Inflation()
            .analyze(Request.builder(set).budget(1).build())
            .result(last, Question.WORST_CASE)
            .orElseThrow()
            .high();
    assertThat(starved).isGreaterThanOrEqualTo(NaiveBounds.bound(set.tasks(), true) * (1 - 1e-12));
  }

  @Property(tries = 150, seed = "4")
  void tiltedTransformEqualsDirectSums(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    List<Term> terms =
        IntStream.range(0, random.nextInt(1, 6))
            .mapToObj(
                i -> {
                  var pmf = Pmf.builder();
                  int points = random.nextBoolean() ? 2 : random.nextInt(3, 90);
                  double ratio = random.nextDouble(0.01, 0.95);
                  long value = 0;
                  for (int j = 0; j < points; j++, value += random.nextInt(1, 6)) {
                    pmf.add(
                        value, Math.pow(ratio, j) * (1 - ratio) / (1 - Math.pow(ratio, points)));
                  }
                  return new Term(random.nextInt(1, points == 2 ? 120 : 4), pmf.build());
                })
            .toList();
    var work = new Work(Request.builder(Sets.paper(OnMiss.ABORT)).build(), 1e12);
    Overrun overrun =
        Overrun.of(
                terms,
                random.nextLong(terms.stream().mapToLong(term -> term.count() * term.max()).sum()),
                work)
            .orElseThrow();
    var fourier = new TiltedFourier(overrun);
    double direct = overrun.direct();
    double tilted = fourier.probability(work, 1e12);
    if (direct > 1e-295) {
      assertThat(tilted)
          .isBetween(direct * (1 - 1e-11), direct * (fourier.wasNoisy() ? 1.01 : 1 + 1e-6));
    } else {
      assertThat(tilted).isLessThan(1e-290);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-3, 3e-4})
  void reachesTheBinomialTailNearTheFloor(double chance) {
    // The last window holds 1001 jobs, and has room for 110 of them to be long.
    TaskSet set =
        Sets.of(
            task(1000, 100, 1 - chance, 1101, chance),
            task(1_000_000, 1_000_000 - 100_100 - 110 * 1001, 1));
    double expected = BinomialDistribution.of(1001, chance).survivalProbability(110);
    assertThat(expected).isBetween(1e-300, 1e-70);
    assertThat(bound("carry-in", "", set)).isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"carry-in", "inflation"})
  void zeroOnlyWhereItIsProven(String name) {
    assertThat(bound(name, "", Sets.of(task(10, 1, 1, 9, 1e-200), task(100, 30, 1))))
        .isEqualTo(1e-300);
    assertThat(bound(name, "", Sets.of(task(10, 1, .5, 2, .5), task(100, 30, 1)))).isZero();
  }

  @Test
  void theMassOfAnUnboundedTailCounts() {
    Distribution exponential =
        Rounded.of(
            new Exponential()
                .create(
                    Options.parse(new Exponential(), Map.of("mean", "1000")),
                    Timebase.TICKS::ticks),
            Rounding.UP,
            0);
    assertThat(bound("carry-in", "", Sets.of(Task.builder("t", Discrete.of(50_000), exponential))))
        .isCloseTo(Math.exp(-50), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"carry-in", "inflation", "cantelli"})
  void declinesWhatItDoesNotModel(String name) {
    Analyzer analyzer = ANALYZERS.get(name);
    assertThat(
            Sets.refusal(analyzer, Sets.of(task(4, 1, 1).onMiss(OnMiss.CONTINUE), task(6, 1, 1))))
        .contains("aborted");
    assertThat(Sets.refusal(analyzer, Sets.of(task(4, 1, 1), task(6, 1, 1).deadline(7))))
        .contains("deadline");
    assertThat(Sets.refusal(analyzer, Sets.of(task(4, 1, 1).jitter(Discrete.of(1)), task(6, 1, 1))))
        .contains("jitter");
    assertThat(Sets.refusal(analyzer, Sets.of(task(4, 1, 1).preemptible(false), task(6, 1, 1))))
        .contains("preempt");
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 2", "1, 2, 2"})
  void inflationDeclinesATieAnywhereInTheLevel(long first, long second, long last) {
    var analyzer = new Inflation();
    List<Task> tasks =
        List.of(
            task(100, 49, .99, 100, .01).priority(first).build(),
            task(100, 49, 1).offset(50).priority(second).build(),
            task(100, 1, 1).priority(last).build());
    Request request = Request.builder(TaskSet.builder(new FixedPriority(), tasks).build()).build();
    assertThat(analyzer.offer(request, tasks.get(2)).refusal().orElseThrow()).contains("strict");
  }
}
