package org.stochrt.model.ticks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;
import org.stochrt.model.Ticks;
import org.stochrt.model.distribution.TaskTimes;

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
  void aConstantTraceOfGapsIsAFixedPeriodToo() {
    var gaps = DistributionSpec.samples(Trace.of(4.5, 4.5), null);
    TaskSetSpec set =
        inMs(TaskSpec.builder("a", gaps, Ticks.stated("1"))).resolution(Time.parse("1")).build();
    assertThat(vouchedFor(Ticks.of(set))).isEmpty();
  }

  /** As typed, 1% of the jobs come with the one before. In ticks of 1 ms, none waits for it. */
  @Test
  void aGapOfZeroThatBecomesAWholeTickMeetsNoLimit() {
    var gaps = DistributionSpec.table(Map.of(0, .01, 10, .99));
    TaskSetSpec.Builder set = inMs(TaskSpec.builder("a", gaps, Ticks.stated("1")));
    assertThat(vouchedFor(Ticks.exactly(set.build()))).containsExactly("a");
    Quantizer.Quantized system = Ticks.exactly(set.resolution(Time.parse("1")).build());
    assertThat(
            system
                .rounded()
                .keepUpperEnd(
                    system.cores().get(0), system.tasks().get(0), Optional.empty(), kind -> true))
        .isFalse();
  }

  /** As typed it keeps one phase beside a period of 10, and in ticks it passes through all. */
  @Test
  void aGapOfZeroThatFreesThePhasingMeetsNoLimit() {
    TaskSpec.Builder higher =
        TaskSpec.builder("a", DistributionSpec.table(Map.of(0, .01, 1000, .99)), Ticks.stated("2"));
    assertThat(vouchedFor(Ticks.exactly(inMs(higher, task("b", "10", "2")).build()))).isEmpty();
    assertThat(
            vouchedFor(Ticks.exactly(inMs(higher, task("b", "uniform:min=9,max=11", "2")).build())))
        .as("beside a task that passes through every phase itself")
        .containsExactly("a", "b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100 | 20 | 1",
        "29.97Hz | 2 | 2997",
        "119.88Hz | 2 | 2997",
        "101Hz | 1 | 101",
        // The deviation is one coarse tick of 0.001 ms.
        "10 | normal:mean=2,sd=0.001 | 10000",
        // The typed times have 1 µs in common, which is less than the deviation.
        "10.001 | uniform:min=1,max=9 | 10000",
        "10 | uniform:min=1,max=9 | 10"
      })
  void theExactViewDividesTheTickUntilItHoldsRatesAndDeviations(
      String period, String execution, long parts) {
    Quantizer.Quantized system = Ticks.exactly(inMs(task("a", period, execution)).build());
    Timebase timebase = system.cores().get(0).timebase();
    assertThat(timebase.parts()).isEqualTo(parts);
    assertThat(timebase.holds(Time.parse(period))).isTrue();
    assertThat(vouchedFor(system)).containsExactly("a");
  }

  /** The roundings of these would add up, and keep the task in step with a period of 10. */
  @Test
  void measuredGapsAreHeldExactly() {
    var gaps = DistributionSpec.samples(Trace.of(10.0000003, 20.0000006), null);
    Quantizer.Quantized system =
        Ticks.exactly(inMs(TaskSpec.builder("a", gaps, Ticks.stated("2"))).build());
    assertThat(system.tasks().get(0).period().min()).isEqualTo(100_000_003);
  }

  @Test
  void whereNoTickHoldsAllRatesOnlyTheCoarseViewRemains() {
    Quantizer.Quantized system =
        Ticks.exactly(
            inMs(
                    task("a", "1000003Hz", "0").core("0"),
                    task("b", "1000033Hz", "0").core("0"),
                    task("c", "1000037Hz", "0").core("0"),
                    task("d", "7", "1").core("1"))
                .build());
    assertThat(system.cores().get(0).timebase().parts()).isOne();
    assertThat(vouchedFor(system)).containsExactly("d");
  }

  @ParameterizedTest
  @ValueSource(strings = {"normal:mean=2,sd=0.3", "uniform:min=1.5,max=2.5", "exponential:mean=3"})
  void theCoarseViewOfTheExactOneIsTheSetRoundedAtOnce(String time) {
    DistributionSpec parts =
        DistributionSpec.sum(
            List.of(
                Ticks.stated(time),
                DistributionSpec.samples(Trace.of(1.00001, 2.5, 1.23456), null)));
    TaskSetSpec set =
        inMs(
                TaskSpec.builder("a", parts, parts).jitter(Ticks.stated(time)),
                task("b", "29.97Hz", "1"))
            .build();
    Quantizer.Quantized exact = Ticks.exactly(set);
    Function<Task, List<Distribution>> leaves =
        task -> TaskTimes.of(task).flatMap(own -> own.summands().stream()).toList();
    for (int i = 0; i < 2; i++) {
      List<Distribution> once = leaves.apply(Ticks.of(set).tasks().get(i));
      List<Distribution> twice = leaves.apply(exact.coarse().of(exact.tasks().get(i)));
      for (int part = 0; part < once.size(); part++) {
        assertThat(twice.get(part).min()).isEqualTo(once.get(part).min());
        for (double p : new double[] {0.9, 0.5, 1e-6}) {
          double ticks = (double) once.get(part).upperQuantile(p);
          assertThat(twice.get(part).survival(ticks))
              .isCloseTo(once.get(part).survival(ticks), within(1e-9 * p));
        }
      }
    }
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
                    .filter(
                        task ->
                            system
                                .rounded()
                                .keepUpperEnd(core, task, Optional.empty(), exact::isSustainable)))
        .map(Task::name)
        .toList();
  }

  static Stream<Object[]> roundings() {
    Time between = Time.parse("4.9");
    return Stream.of(
        new Object[] {task("b", "10", "1.5"), "a b c"},
        new Object[] {task("b", "10", "1.5").preemptible(false), ""},
        new Object[] {task("b", "10", "1").deadline(between), "a"},
        new Object[] {task("b", "10", "1").deadline(between).onMiss(OnMiss.CONTINUE), "a"},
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
