package org.stochrt.model.ticks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;
import org.stochrt.model.Ticks;

class QuantizerTest {
  private static TaskSpec.Builder task(String name, String period, String execution) {
    return TaskSpec.builder(name, Ticks.stated(period), Ticks.stated(execution));
  }

  private static TaskSetSpec.Builder inMs(TaskSpec.Builder... tasks) {
    return TaskSetSpec.builder()
        .unit(Unit.MS)
        .tasks(Stream.of(tasks).map(TaskSpec.Builder::build).toList());
  }

  private static Task first(TaskSetSpec.Builder set) {
    return Ticks.of(set.build()).tasks().get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100 | 20 | 1ms | 100",
        "4 | 0.25 | 0.01ms | 400",
        "1s | 30us | 0.01ms | 100000",
        "25Hz | 1 | 1ms | 40",
        "30Hz | 1 | 1ms/3 | 100",
        "60Hz | 0.5 | 0.1ms/3 | 500",
        "16kHz | 0.01 | 0.0001ms | 625",
        "10 | uniform:min=2,max=5,step=1 | 1ms | 10",
        "10 | uniform:min=2,max=5 | 0.001ms | 10000",
        "10 | exponential:mean=1 | 0.001ms | 10000",
        "10 | 0 | 1ms | 10"
      })
  void theDefaultTickHoldsEveryTypedTime(String period, String execution, String tick, long ticks) {
    Quantizer.Quantized system = Ticks.of(inMs(task("a", period, execution)).build());
    assertThat(system.cores().get(0).timebase()).hasToString(tick);
    assertThat(system.tasks().get(0).period().mean()).isEqualTo((double) ticks);
    assertThat(system.warnings()).isEmpty();
  }

  @Test
  void aRateThatNoTickHoldsIsRephased() {
    Quantizer.Quantized system =
        Ticks.of(
            inMs(
                    task("a", "101Hz", "1").core("0"),
                    task("b", "7", "1").core("0"),
                    task("c", "7", "1").core("1"))
                .build());
    assertThat(system.tasks().get(0).period().mean()).isEqualTo(9900);
    assertThat(vouchedFor(system)).containsExactly("c");
    assertThat(system.warnings()).singleElement().asString().contains("phasing");
  }

  @Test
  void aConstantTraceOfGapsIsAFixedPeriodToo() {
    var gaps = DistributionSpec.samples(Trace.of(4.5, 4.5), null);
    TaskSetSpec set =
        inMs(TaskSpec.builder("a", gaps, Ticks.stated("1"))).resolution(Time.parse("1")).build();
    assertThat(vouchedFor(Ticks.of(set))).isEmpty();
  }

  /** As typed, 1% of the jobs come with the one before, and end 2 ms after their release. */
  @Test
  void aGapOfZeroThatBecomesAWholeTickMeetsNoLimit() {
    var gaps = DistributionSpec.table(Map.of(0, .01, 10, .99));
    TaskSetSpec.Builder set =
        inMs(TaskSpec.builder("a", gaps, Ticks.stated("1")).deadline(Time.parse("1")));
    Quantizer.Quantized system = Ticks.of(set.build());
    Result proof = Result.bound(Question.WORST_CASE, 0, 0).sustainable(TimeKind.values()).build();
    assertThat(system.loss().covering(system.cores().get(0), system.tasks().get(0))).rejects(proof);
    assertThat(system.warnings()).singleElement().asString().contains("finer resolution");
    assertThat(vouchedFor(Ticks.of(set.resolution(Time.parse("0.001")).build())))
        .containsExactly("a");
  }

  /** As typed, a share of 1 − exp(−0.001) of the gaps is shorter than a job. In ticks, none is. */
  @Test
  void poissonArrivalsOfOneTickJobsMeetNoLimit() {
    var gaps = DistributionSpec.family("exponential", Map.of("mean", "1000"));
    TaskSetSpec.Builder set = inMs(TaskSpec.builder("a", gaps, Ticks.stated("1")));
    Quantizer.Quantized system = Ticks.of(set.build());
    assertThat(vouchedFor(system)).isEmpty();
    assertThat(system.warnings()).singleElement().asString().contains("finer resolution");
    assertThat(vouchedFor(Ticks.of(set.resolution(Time.parse("0.1")).build())))
        .containsExactly("a");
  }

  /**
   * As typed, the lower job makes the higher one late if it starts less than 1 ms before it. No
   * tick of 1 ms lies there.
   */
  @Test
  void releasesBetweenTicksGetATenthOfTheTickThatHoldsShortJobs() {
    for (TaskSpec.Builder event :
        List.of(
            task("b", "uniform:min=1000,max=3000", "2"),
            task("b", "5000", "2").jitter(Ticks.stated("2000")))) {
      TaskSetSpec.Builder set =
          inMs(task("a", "10", "1").deadline(Time.parse("2")), event.preemptible(false));
      Quantizer.Quantized system = Ticks.of(set.build());
      assertThat(system.cores().get(0).timebase()).hasToString("0.1ms");
      assertThat(vouchedFor(system)).containsExactly("a", "b");
      assertThat(vouchedFor(Ticks.of(set.resolution(Time.parse("1")).build()))).isEmpty();
    }
  }

  /**
   * The last job starts as the long one ends, which may be less than 1 ms before the first comes.
   */
  @ParameterizedTest
  @CsvSource({"true, 1ms", "false, 0.1ms"})
  void soDoesAJobThatStartsToBlockBetweenTicks(boolean preemptible, String tick) {
    TaskSetSpec.Builder set =
        inMs(
            task("a", "10", "1").deadline(Time.parse("2")),
            task("b", "4000", "uniform:min=1000,max=3000"),
            task("c", "4000", "2").preemptible(preemptible));
    assertThat(Ticks.of(set.build()).cores().get(0).timebase()).hasToString(tick);
  }

  @ParameterizedTest
  @CsvSource({"20, 30", "1001, 1002"})
  void roundOrLongJobsNeedNoFinerTick(String higher, String lower) {
    TaskSetSpec.Builder set =
        inMs(task("a", "uniform:min=4000,max=6000", higher), task("b", "7000", lower));
    assertThat(Ticks.of(set.build()).cores().get(0).timebase()).hasToString("1ms");
  }

  /** As typed, the second of two jobs that come together ends after 20 ms, and is late. */
  @Test
  void aGapOfZeroStaysWithinTheSlack() {
    var gaps = DistributionSpec.table(Map.of(0, .01, 2000, .99));
    Task task =
        first(inMs(TaskSpec.builder("a", gaps, Ticks.stated("10")).deadline(Time.parse("19"))));
    assertThat(2 * task.execution().max() - task.period().min()).isGreaterThan(task.maxDeadline());
  }

  static Stream<Object[]> gapsBesideAPeriodOfTen() {
    return Stream.of(
        new Object[] {DistributionSpec.samples(Trace.of(10.0003, 20.0006), null), "finer"},
        new Object[] {Ticks.stated("normal:mean=10.005,sd=0.0001,min=9,max=11"), "finer"},
        new Object[] {DistributionSpec.table(Map.of(0, .01, 1000, .99)), "gap of 0"});
  }

  /**
   * The first two pass through every phase as typed and keep one in ticks. The last is the reverse.
   */
  @ParameterizedTest
  @MethodSource("gapsBesideAPeriodOfTen")
  void roundingThatLocksOrFreesThePhasingMeetsNoLimit(DistributionSpec gaps, String remedy) {
    TaskSpec.Builder higher = TaskSpec.builder("a", gaps, Ticks.stated("2"));
    Quantizer.Quantized system = Ticks.of(inMs(higher, task("b", "10", "2")).build());
    assertThat(vouchedFor(system)).isEmpty();
    assertThat(system.warnings()).singleElement().asString().contains(remedy);
    assertThat(vouchedFor(Ticks.of(inMs(higher, task("b", "uniform:min=9,max=11", "2")).build())))
        .as("beside a task that passes through every phase itself")
        .containsExactly("a", "b");
  }

  @Test
  void aRareGapOfZeroLeavesTheOtherSumsAsTheyAre() {
    var often = DistributionSpec.table(Map.of(0, .5, 1000, .5));
    var seldom = DistributionSpec.table(Map.of(0, 1e-9, 5000, 1 - 1e-9));
    for (var parts : List.of(List.of(often, seldom), List.of(seldom, often))) {
      Task task =
          first(inMs(TaskSpec.builder("a", DistributionSpec.sum(parts), Ticks.stated("5001"))));
      assertThat(task.period().survival(5000)).isCloseTo(.5, within(1e-8));
    }
  }

  /** Returns the tasks for which an exact ratio in ticks can show that a limit is met. */
  private static List<String> vouchedFor(Quantizer.Quantized system) {
    Result exact = Result.exact(Question.LONG_RUN, 0).build();
    return system.cores().stream()
        .flatMap(
            core ->
                core.tasks().stream()
                    .filter(task -> system.loss().covering(core, task).test(exact)))
        .map(Task::name)
        .toList();
  }

  static Stream<Object[]> roundings() {
    Time between = Time.parse("4.9");
    return Stream.of(
        new Object[] {task("b", "10", "1.5"), "a b c"},
        new Object[] {task("b", "10", "1.5").preemptible(false), ""},
        new Object[] {task("b", "10", "1").deadline(between), "a"},
        new Object[] {task("b", "10", "1").deadline(between).onMiss(OnMiss.CONTINUE), "a b c"},
        new Object[] {task("b", "10", "1").offset(between), "a"},
        new Object[] {task("b", "10", "1").jitter(Ticks.stated("1")), "a"},
        new Object[] {
          task("b", "10", "1").jitter(DistributionSpec.samples(Trace.of(1, 2), null)), "a b c"
        },
        new Object[] {task("b", "uniform:min=9,max=11", "1"), "a"},
        new Object[] {
          TaskSpec.builder(
              "b", DistributionSpec.table(Map.of(10, 1 - 1e-9, 10.5, 1e-9)), Ticks.stated("1")),
          "a"
        });
  }

  @ParameterizedTest
  @MethodSource("roundings")
  void unsafeRoundingHoldsBackTheTasksThatFeelIt(TaskSpec.Builder middle, String vouched) {
    Quantizer.Quantized system =
        Ticks.of(
            inMs(task("a", "10", "1"), middle, task("c", "10", "1"))
                .resolution(Time.parse("1"))
                .build());
    assertThat(String.join(" ", vouchedFor(system))).isEqualTo(vouched);
    assertThat(system.warnings().stream().anyMatch(warning -> warning.contains("hide misses")))
        .isEqualTo(!vouched.equals("a b c"));
  }

  @Test
  void jitterGetsATickOfItsOwnUnlessAPeriodWouldOverflow() {
    assertThat(
            first(inMs(task("a", "10", "2").jitter(Ticks.stated("1"))))
                .jitter()
                .orElseThrow()
                .mean())
        .isCloseTo(5000, within(1.0));
    assertThat(first(inMs(task("a", "3600s", "2").jitter(Ticks.stated("1ns")))).period().mean())
        .isEqualTo(3.6e12);
  }

  @Test
  void roundsEachTimeTheSafeWay() {
    Task task =
        first(
            inMs(task("a", "9.9", "1.1")
                    .deadline(Time.parse("7.9"))
                    .offset(Time.parse("2.9"))
                    .jitter(Ticks.stated("1.5")))
                .resolution(Time.parse("1")));
    assertThat(task.period().mean()).isEqualTo(9);
    assertThat(task.execution().mean()).isEqualTo(2);
    assertThat(task.deadline()).hasValue(7);
    assertThat(task.offset()).isEqualTo(2);
    assertThat(task.jitter().orElseThrow().survival(1)).isCloseTo(1 / 3.0, within(1e-15));
  }

  @Test
  void aRandomGapIsOneTickAtLeast() {
    DistributionSpec gap =
        DistributionSpec.mixture(
            List.of(Ticks.stated("0"), Ticks.stated("exponential:mean=5")), List.of(0.5, 0.5));
    DistributionSpec sum = DistributionSpec.sum(List.of(gap, gap));
    assertThat(first(inMs(TaskSpec.builder("a", sum, Ticks.stated("1")))).period().min())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "0.001, 1, MS",
    "0.01, 1, MS",
    "0.003, 1.1, MS",
    "0.001, 0.7, S",
    "0.002, 1, US",
    "0.0000025, 3, NS"
  })
  void samplesAreRoundedAsTheDecimalsThatTheyWere(BigDecimal tick, BigDecimal scale, Unit unit) {
    List<BigDecimal> decimals =
        IntStream.range(0, 3000).mapToObj(i -> BigDecimal.valueOf(i, i % 2 == 0 ? 3 : 0)).toList();
    var samples =
        DistributionSpec.samples(
            Trace.of(decimals.stream().mapToDouble(BigDecimal::doubleValue).toArray()), unit);
    Task task =
        first(
            inMs(TaskSpec.builder("a", Ticks.stated("30"), samples).scale(scale))
                .resolution(Time.of(tick)));
    Trace ticks = task.execution().trace().orElseThrow();
    for (int i = 0; i < decimals.size(); i++) {
      BigDecimal exact = decimals.get(i).multiply(scale).multiply(unit.in(Unit.MS));
      assertThat(ticks.at(i))
          .as("%s", decimals.get(i))
          .isEqualTo(exact.divide(tick, 0, RoundingMode.CEILING).doubleValue());
    }
  }

  @Test
  void aConstantTraceHasNoVarianceAndAnEmptyOneNoLength() {
    for (double value : new double[] {0, 0.3}) {
      var samples = DistributionSpec.samples(Trace.of(value, value, value), null);
      Task task = first(inMs(TaskSpec.builder("a", Ticks.stated("1"), samples)));
      assertThat(task.execution().variance()).isZero();
      assertThat(task.utilization()).isEqualTo(value);
    }
  }

  @Test
  void theDirectionOfPrioritiesIsApplied() {
    TaskSetSpec.Builder set =
        inMs(task("a", "5", "1").priority(1), task("b", "5", "1").priority(2));
    assertThat(Level.inRankOrder(Ticks.of(set.build()).cores().get(0)))
        .extracting(Task::name)
        .containsExactly("a", "b");
    set.highestPriority(HighestPriority.HIGHEST_NUMBER);
    assertThat(Level.inRankOrder(Ticks.of(set.build()).cores().get(0)))
        .extracting(Task::name)
        .containsExactly("b", "a");
  }

  static Stream<Object[]> faults() {
    return Stream.of(
        new Object[] {inMs(task("a", "0", "1")), "shorter than one tick"},
        new Object[] {inMs(task("a", "1e20", "1")), "too large"},
        new Object[] {inMs(task("a", "5", "exponential:mean=1e15")), "too large"},
        new Object[] {inMs(task("a", "5", "30Hz")), "only a period may be a rate"},
        new Object[] {inMs(task("a", "5", "1").deadline(Time.parse("0"))), "deadline"},
        new Object[] {inMs(task("a", "5", "normal:mean=1,sigma=1")), "unknown option"},
        new Object[] {inMs(task("a", "5", "1").priority(1), task("b", "5", "1")), "has a priority"},
        new Object[] {inMs(task("a", "5", "1").core("x"), task("b", "5", "1")), "names a core"},
        new Object[] {inMs(task("a", "5", "1").core("x")).cores(2), "'cores'"},
        new Object[] {TaskSetSpec.of(task("a", "5ms", "1").build()).toBuilder(), "no unit"});
  }

  @ParameterizedTest
  @MethodSource("faults")
  void refusesWhatCannotBePutIntoTicks(TaskSetSpec.Builder set, String cause) {
    assertThatThrownBy(() -> first(set))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
