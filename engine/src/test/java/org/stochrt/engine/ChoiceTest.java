package org.stochrt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stochrt.api.Question.LONG_RUN;
import static org.stochrt.api.Question.WORST_CASE;

import com.google.inject.Guice;
import com.google.inject.multibindings.Multibinder;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.Offer;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

class ChoiceTest {
  private static final TaskSetSpec ONE = TaskSetSpec.of(Scripted.task().build());
  private static final double DEAR = 2e9;

  @Test
  void anExactAnswerMakesWeakerOnesNeedless() {
    Stochrt engine =
        Scripted.engine(
            Scripted.giving("a-estimate", DEAR, Result.estimate(LONG_RUN, 0.1, 0.09, 0.11)),
            Scripted.giving("b-cheap", Result.approximation(LONG_RUN, 0.3)),
            Scripted.giving("c-exact", DEAR, Result.exact(LONG_RUN, 0.1)));
    TaskAnalysis task = engine.analyze(ONE).task("t");
    assertThat(task.findings()).extracting(Finding::analyzer).containsExactly("c-exact");
    assertThat(task.skipped()).extracting(Skip::analyzer).containsExactly("a-estimate", "b-cheap");
    TaskAnalysis compared = engine.compare(ONE, Settings.DEFAULT).task("t");
    assertThat(compared.findings()).hasSize(3);
    assertThat(compared.ratioToBest(compared.findings().get(2)).orElseThrow())
        .isCloseTo(3, within(1e-12));
  }

  @Test
  void aWideBoundDoesNotHideASharpEstimate() {
    TaskAnalysis task =
        Scripted.engine(
                Scripted.giving("bound", DEAR, Result.bound(LONG_RUN, 0, 0.9)),
                Scripted.giving("estimate", DEAR, Result.estimate(LONG_RUN, 0.1, 0.09, 0.11)))
            .analyze(ONE)
            .task("t");
    assertThat(task.best(LONG_RUN).orElseThrow().analyzer()).isEqualTo("bound");
    assertThat(task.sharpest(LONG_RUN).orElseThrow().analyzer()).isEqualTo("estimate");
  }

  @Test
  void anOfferBeyondTheBudgetIsLeftOutEvenIfTheAnalyzerWouldStopInTime() {
    Analyzer doubtful =
        new Analyzer() {
          @Override
          public String name() {
            return "doubtful";
          }

          @Override
          public String description() {
            return "expects too much work, and stops at its budget";
          }

          @Override
          public Offer offer(Request request, Task task) {
            return Offer.of(Guarantee.EXACT, 10 * request.budget(), LONG_RUN);
          }

          @Override
          public double work(Request request) {
            return request.budget();
          }

          @Override
          public Answers analyze(Request request) {
            return Answers.builder()
                .add(request.tasks().get(0), Result.exact(LONG_RUN, 0.1).build())
                .build();
          }
        };
    Stochrt engine = Scripted.engine(doubtful);
    assertThat(engine.analyze(ONE).task("t").findings()).isEmpty();
    assertThat(engine.analyze(ONE, Settings.DEFAULT.withAnalyzers("doubtful")).task("t").findings())
        .hasSize(1);
  }

  @Test
  void theEffortDecidesWhatCanBeAffordedUnlessItIsNamed() {
    Stochrt engine = Scripted.engine(Scripted.giving("dear", 2e10, Result.exact(LONG_RUN, 0.1)));
    assertThat(engine.analyze(ONE).task("t").skipped())
        .singleElement()
        .extracting(Skip::reason)
        .asString()
        .contains("--effort");
    assertThat(
            engine.analyze(ONE, Settings.DEFAULT.withEffort(Effort.THOROUGH)).task("t").findings())
        .hasSize(1);
    assertThat(engine.analyze(ONE, Settings.DEFAULT.withAnalyzers("dear")).task("t").findings())
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1, MET", "0.115, 3, MET", "0.05, 1, VIOLATED"})
  void anOpenVerdictGetsMoreWork(double limit, int runs, Verdict verdict) {
    var analyzer =
        new Scripted(
            "bracket",
            request -> Offer.of(Guarantee.BOUND, request.budget(), LONG_RUN).refinable(),
            request -> Result.bound(LONG_RUN, 0.1, request.budget() > 6e9 ? 0.11 : 0.12));
    assertThat(
            Scripted.engine(analyzer)
                .analyze(TaskSetSpec.of(Scripted.task().limit(LONG_RUN, limit).build()))
                .task("t")
                .verdict())
        .isEqualTo(verdict);
    assertThat(analyzer.budgets).hasSize(runs).isSorted();
  }

  /** The ends lie 1.5e8 / budget apart, relative to the lower one: 24%, 6% and 1.5%. */
  @ParameterizedTest
  @CsvSource({"1.5e7, 1", "5e7, 2", "1.5e8, 3", "6e8, 2"})
  void withoutALimitARoundFollowsUntilTheEndsAreCloseOrCannotBecomeSo(double spread, int runs) {
    var bracket =
        new Scripted(
            "bracket",
            request -> Offer.of(Guarantee.BOUND, request.budget(), LONG_RUN).refinable(),
            request ->
                Result.bound(LONG_RUN, 0.1, 0.1 * (1 + spread / request.budget()))
                    .responseTime(ResponseTime.of(1, level -> 1)));
    var unused = Scripted.engine(bracket).analyze(ONE);
    assertThat(bracket.budgets).hasSize(runs);
  }

  @Test
  void aWorstCaseBoundCapsTheLongRunUnlessTheAnalyzersAreCompared() {
    Stochrt engine =
        Scripted.engine(
            Scripted.giving("long", Result.bound(LONG_RUN, 0, 5.6e-5)),
            Scripted.giving("worst", Result.bound(WORST_CASE, 0, 1e-300)));
    assertThat(engine.analyze(ONE).task("t").best(LONG_RUN).orElseThrow().result().high())
        .isEqualTo(1e-300);
    assertThat(
            engine
                .compare(ONE, Settings.DEFAULT)
                .task("t")
                .best(LONG_RUN)
                .orElseThrow()
                .result()
                .high())
        .isEqualTo(5.6e-5);
  }

  /**
   * The analyzer's intervals hold 99% of the time and no more, and each round draws anew. So a loop
   * that took each look at face value would miss up to three times as often.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.103})
  void theIntervalAtWhichTheRoundsStopHolds99TimesIn100(double limit) {
    var random = new SplittableRandom(1);
    Stochrt engine =
        Scripted.engine(
            new Scripted(
                "normal",
                request -> Offer.of(Guarantee.ESTIMATE, request.budget() / 3, LONG_RUN).refinable(),
                request -> {
                  double deviation = 50 / Math.sqrt(request.budget());
                  double miss = 0.1 + deviation * random.nextGaussian();
                  return Result.estimate(
                      LONG_RUN, miss, miss - 2.576 * deviation, miss + 2.576 * deviation);
                }));
    TaskSetSpec set = TaskSetSpec.of(Scripted.task().limit(LONG_RUN, limit).build());
    long misses =
        Stream.generate(() -> engine.analyze(set).task("t").best(LONG_RUN).orElseThrow().result())
            .limit(2000)
            .filter(result -> result.low() > 0.1 || result.high() < 0.1)
            .count();
    // 1% is 20 with a deviation of 4.4. Three rounds at 99% each would give 60.
    assertThat(misses).isLessThanOrEqualTo(32);
  }

  /** A period of 29.97 Hz is 1000 / 29.97 ms, and the coarse view has 3,336 ticks of 10 µs. */
  @ParameterizedTest
  @CsvSource({"29.97Hz, 1, APPROXIMATION, UNKNOWN", "10, 'uniform:min=1,max=2', BOUND, MET"})
  void anOlderAnalyzerKeepsTheCoarseViewAndSaysOnlyWhatHoldsAsTyped(
      String period, String execution, Guarantee left, Verdict verdict) {
    List<String> ticks = new ArrayList<>();
    var older =
        new Scripted(
            "older",
            request -> Offer.of(Guarantee.EXACT, 1, LONG_RUN),
            request -> {
              ticks.add(request.taskSet().timebase().toString());
              return Result.exact(LONG_RUN, 0.1).responseTime(ResponseTime.of(1500, level -> 1500));
            });
    Selection family = Selection.parse(execution);
    TaskSpec.Builder task =
        TaskSpec.builder(
            "t",
            DistributionSpec.constant(period),
            family.options().isEmpty()
                ? DistributionSpec.constant(execution)
                : DistributionSpec.family(family.name(), family.options()));
    Function<Double, Analysis> at =
        limit ->
            Scripted.engine(older)
                .analyze(
                    TaskSetSpec.of(task.limit(LONG_RUN, limit).build()).toBuilder()
                        .unit(Unit.MS)
                        .build());
    Analysis analysis = at.apply(0.2);
    Result result = analysis.task("t").best(LONG_RUN).orElseThrow().result();
    assertThat(ticks).containsOnly(period.equals("10") ? "0.001ms" : "0.01ms");
    assertThat(analysis.timebase().toUnit(result.responseTime().orElseThrow().mean().orElseThrow()))
        .isEqualTo(period.equals("10") ? 1.5 : 15);
    assertThat(result.guarantee()).isEqualTo(left);
    assertThat(analysis.task("t").verdict()).isEqualTo(verdict);
    assertThat(at.apply(0.05).task("t").verdict()).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void aProofOfNoMissIsTheHeadlineOverASampleThatSawNone() {
    Stochrt engine =
        Scripted.engine(
            Scripted.giving("proof", Result.bound(WORST_CASE, 0, 0)),
            Scripted.giving("sample", Result.estimate(LONG_RUN, 0, 0, 1e-6)));
    TaskAnalysis task = engine.analyze(ONE).task("t");
    assertThat(task.sharpest(LONG_RUN).orElseThrow().analyzer()).isEqualTo("sample");
    assertThat(task.headline(LONG_RUN).orElseThrow().analyzer()).isEqualTo("proof");
  }

  @Test
  void aFaultIsNamedAndTheOtherResultsStand() {
    var faulty =
        new Scripted(
            "faulty",
            request -> Offer.of(Guarantee.EXACT, 1, LONG_RUN),
            request -> Result.exact(LONG_RUN, Double.NaN));
    Analysis analysis = Scripted.engine(faulty).analyze(ONE);
    assertThat(analysis.faults())
        .singleElement()
        .extracting(Throwable::getMessage)
        .asString()
        .contains("analyzer faulty", "NaN");
    assertThat(
            Scripted.engine(faulty, Scripted.giving("sound", Result.exact(LONG_RUN, 0.1)))
                .analyze(ONE)
                .task("t")
                .findings())
        .hasSize(1);
  }

  private static int contradictions(Result.Builder a, Result.Builder b) {
    return Scripted.engine(Scripted.giving("a", a), Scripted.giving("b", b))
        .compare(ONE, Settings.DEFAULT)
        .contradictions()
        .size();
  }

  @Test
  void onlyWhatChanceCannotExplainIsAContradiction() {
    assertThat(contradictions(Result.exact(LONG_RUN, 0.1), Result.exact(LONG_RUN, 0.1001)))
        .isEqualTo(1);
    assertThat(contradictions(Result.exact(LONG_RUN, 0.1), Result.bound(WORST_CASE, 0, 0.05)))
        .isEqualTo(1);
    assertThat(
            contradictions(
                Result.exact(LONG_RUN, 0.1), Result.estimate(LONG_RUN, 0.14, 0.13, 0.15)))
        .isEqualTo(1);
    assertThat(
            contradictions(
                Result.exact(LONG_RUN, 0.1), Result.estimate(LONG_RUN, 0.113, 0.103, 0.123)))
        .isZero();
    assertThat(contradictions(Result.exact(LONG_RUN, 0.1), Result.exact(WORST_CASE, 0.3))).isZero();
    assertThat(contradictions(Result.exact(LONG_RUN, 0.1), Result.approximation(LONG_RUN, 0.9)))
        .isZero();
    assertThat(
            contradictions(
                Result.exact(LONG_RUN, 0.1), Result.estimate(LONG_RUN, 0.5, 0.49, 0.51).replay()))
        .isZero();
  }

  @Test
  void aHostsInjectorCanAddAnAnalyzer() {
    Analyzer extra = Scripted.giving("extra", Result.exact(LONG_RUN, 0.25));
    Stochrt engine =
        Guice.createInjector(
                new StochrtModule(),
                binder ->
                    Multibinder.newSetBinder(binder, Analyzer.class).addBinding().toInstance(extra))
            .getInstance(Stochrt.class);
    assertThat(engine.analyze(ONE).task("t").best(LONG_RUN).orElseThrow().result().miss())
        .isEqualTo(0.25);
    assertThatThrownBy(
            () -> engine.extensions().with(Scripted.giving("extra", Result.exact(LONG_RUN, 0))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'extra' is already taken");
  }

  @Test
  void cancellationEndsTheWorkAndItsThreads() {
    var threads = ConcurrentHashMap.<Thread>newKeySet();
    var endless =
        new Scripted(
            "endless",
            request -> Offer.of(Guarantee.EXACT, 1, LONG_RUN),
            request -> {
              var unused =
                  request.inParallel(
                      2,
                      part -> {
                        threads.add(Thread.currentThread());
                        while (true) {
                          request.progress(0);
                        }
                      });
              throw new AssertionError("not cancelled");
            });
    Monitor impatient =
        new Monitor() {
          @Override
          public boolean isCancelled() {
            return threads.size() == 2;
          }
        };
    assertThatThrownBy(
            () ->
                Scripted.engine(endless)
                    .analyze(ONE, Settings.DEFAULT.withThreads(2).withMonitor(impatient)))
        .isInstanceOf(CancellationException.class);
    assertThat(threads).filteredOn(Thread::isAlive).containsExactly(Thread.currentThread());
  }
}
