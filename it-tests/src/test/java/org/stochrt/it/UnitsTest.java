package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.Verdict;

/** A verdict is about the set as typed, whatever its unit and its tick. */
class UnitsTest {
  private static final Stochrt ENGINE = Stochrt.create();
  private static final Settings SETTINGS = Settings.DEFAULT.withWork(3e7).withThreads(1);
  private static final List<String> POLICIES =
      List.of(
          "fixed-priority",
          "rate-monotonic",
          "deadline-monotonic",
          "edf",
          "fifo",
          "shortest-remaining",
          "round-robin:quantum=1ms");

  /** Returns the same set for every unit. Its times are multiples of half a millisecond. */
  private static TaskSetSpec.Builder typedIn(Unit unit, long seed, boolean continuous) {
    var random = new SplittableRandom(seed);
    LongFunction<String> halves =
        n -> BigDecimal.valueOf(5 * n, 1).multiply(Unit.MS.in(unit)).toPlainString();
    List<TaskSpec> tasks = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      long period = 8 + 4L * random.nextInt(2);
      DistributionSpec gaps =
          random.nextInt(4) > 0
              ? DistributionSpec.constant(halves.apply(period))
              : DistributionSpec.table(
                  new TreeMap<>(
                      Map.of(halves.apply(period - 1), 0.5, halves.apply(period + 1), 0.5)));
      var task =
          TaskSpec.builder(
                  "t" + i,
                  gaps,
                  DistributionSpec.table(
                      new TreeMap<>(
                          Map.of(
                              halves.apply(random.nextLong(1, 4)),
                              0.9,
                              halves.apply(random.nextLong(4, 8)),
                              0.1))))
              .deadline(Time.parse(halves.apply(random.nextLong(3, 9))))
              .offset(Time.parse(halves.apply(random.nextLong(3))))
              .preemptible(random.nextInt(5) > 0)
              .limit(Question.LONG_RUN, 0.03);
      if (continuous && i == 0) {
        task.jitter(DistributionSpec.constant(halves.apply(2)));
      }
      tasks.add(task.build());
    }
    return TaskSetSpec.builder()
        .unit(unit)
        .policy(Selection.parse(POLICIES.get((int) (seed % POLICIES.size()))))
        .tasks(tasks);
  }

  /** Returns −1 for each limit that holds, 1 for each that does not, and 0 for an open one. */
  private static List<Integer> sides(TaskSetSpec.Builder set) {
    return ENGINE.analyze(set.build(), SETTINGS).tasks().stream()
        .map(task -> Integer.signum(task.verdict().compareTo(Verdict.UNKNOWN)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theVerdictIsTheSameInEveryUnit(boolean continuous) {
    Set<Integer> seen = new HashSet<>();
    for (long seed = 0; seed < 14; seed++) {
      List<Integer> inMs = sides(typedIn(Unit.MS, seed, continuous));
      for (Unit unit : List.of(Unit.S, Unit.US, Unit.NS)) {
        assertThat(sides(typedIn(unit, seed, continuous)))
            .as("seed %d in %s", seed, unit)
            .isEqualTo(inMs);
      }
      seen.addAll(inMs);
    }
    assertThat(seen).contains(-1, 1);
  }

  @Test
  void aCoarseTickNeverTurnsAVerdictAround() {
    int decided = 0;
    for (long seed = 0; seed < 100; seed++) {
      List<Integer> typed = sides(typedIn(Unit.MS, seed, seed % 5 == 0));
      List<Integer> coarse =
          sides(typedIn(Unit.MS, seed, seed % 5 == 0).resolution(Time.parse("1")));
      for (int task = 0; task < typed.size(); task++) {
        assertThat(typed.get(task) * coarse.get(task)).as("seed %d", seed).isNotNegative();
        decided += Math.abs(coarse.get(task));
      }
    }
    assertThat(decided).isGreaterThan(3);
  }

  @Test
  void aGuessThatMayOverstateHoldsBackViolated() {
    var late = TaskSpec.periodic("late", "2", Map.of(3, 1.0)).limit(Question.LONG_RUN, 0.5);
    assertThat(sides(TaskSetSpec.of(late.build()).toBuilder())).containsExactly(1);
    assertThat(sides(TaskSetSpec.of(late.overstated("it may idle").build()).toBuilder()))
        .containsExactly(0);
  }
}
