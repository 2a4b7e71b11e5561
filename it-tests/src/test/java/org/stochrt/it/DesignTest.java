package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Collections2;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Time;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Effort;
import org.stochrt.engine.Headroom;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;

/** The searches for priorities and for headroom, against brute force. */
class DesignTest {
  private static final Stochrt ENGINE = Stochrt.create();
  private static final Settings QUICK = Settings.DEFAULT.withEffort(Effort.QUICK).withThreads(1);

  private static TaskSetSpec limited(RandomGenerator random, int count, OnMiss onMiss) {
    return TaskSetSpec.builder()
        .onMiss(onMiss)
        .tasks(
            RandomSets.tasks(random, count, 4).stream()
                .map(
                    task ->
                        task.toBuilder()
                            .limit(Question.LONG_RUN, Math.pow(10, -random.nextDouble(1, 4)))
                            .build())
                .toList())
        .build();
  }

  @ParameterizedTest
  @CsvSource({
    "state-space, ABORT",
    "diaz-kim, CONTINUE",
    "carry-in, ABORT",
    "inflation, ABORT",
    "deterministic, CONTINUE",
    "automatic, ABORT"
  })
  void assignFindsAnOrderExactlyWhenAPermutationPasses(String analyzer, OnMiss onMiss) {
    Settings judge =
        QUICK
            .withAnalyzers(analyzer.equals("automatic") ? "state-space" : analyzer)
            .withPurpose(Request.Purpose.MISS);
    Set<Boolean> seen = new HashSet<>();
    var random = new SplittableRandom(5);
    for (int trial = 0; trial < 14; trial++) {
      TaskSetSpec spec = limited(random, trial % 4 == 0 ? 4 : 3, onMiss);
      boolean exists =
          Collections2.permutations(spec.tasks()).stream()
              .anyMatch(
                  order ->
                      ENGINE.analyze(spec.toBuilder().tasks(order).build(), judge).limitsHold());
      Assignment assignment = ENGINE.assign(spec, analyzer.equals("automatic") ? QUICK : judge);
      assertThat(ENGINE.analyze(assignment.taskSet(), judge).limitsHold()).isEqualTo(exists);
      assertThat(assignment.blocker().isEmpty()).isEqualTo(exists);
      assertThat(assignment.outcome())
          .isIn(
              exists
                  ? List.of(Assignment.Outcome.FOUND)
                  : List.of(Assignment.Outcome.NONE_EXISTS, Assignment.Outcome.TEST_ADMITS_NONE));
      seen.add(exists);
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void assignClaimsNothingThatASampleOrARefusalCannotProve() {
    TaskSpec.Builder heavy =
        TaskSpec.periodic("a", "4", Map.of(3, 1.0)).limit(Question.LONG_RUN, 0.1);
    TaskSetSpec spec =
        TaskSetSpec.of(
            heavy.build(),
            TaskSpec.periodic("b", "4", Map.of(3, 1.0)).limit(Question.LONG_RUN, 0.1).build());
    assertThat(ENGINE.assign(spec, QUICK).outcome()).isEqualTo(Assignment.Outcome.NONE_EXISTS);
    assertThat(ENGINE.assign(spec, QUICK.withAnalyzers("simulation:jobs=10000")).outcome())
        .isEqualTo(Assignment.Outcome.NOT_FOUND);
    assertThat(
            ENGINE
                .assign(
                    spec.toBuilder().onMiss(OnMiss.CONTINUE).build(),
                    QUICK.withAnalyzers("carry-in"))
                .outcome())
        .isEqualTo(Assignment.Outcome.NOT_FOUND);
  }

  private static boolean holds(TaskSetSpec spec, Predicate<String> scaled, double factor) {
    List<TaskSpec> tasks =
        spec.tasks().stream()
            .map(
                task ->
                    scaled.test(task.name())
                        ? task.toBuilder()
                            .scale(BigDecimal.valueOf(factor).round(new MathContext(5)))
                            .build()
                        : task)
            .toList();
    return ENGINE
        .analyze(spec.toBuilder().tasks(tasks).build(), QUICK.withAnalyzers("state-space"))
        .limitsHold();
  }

  @Property(tries = 8, seed = "1")
  void headroomHoldsAtItsFactorAndFailsTwoPerCentAbove(@ForAll long seed) {
    TaskSetSpec spec = limited(new SplittableRandom(seed), 3, OnMiss.ABORT);
    Headroom headroom = ENGINE.headroom(spec, QUICK);
    Map<Predicate<String>, Margin> margins =
        new HashMap<>(Map.of(name -> true, headroom.overall()));
    headroom.tasks().forEach((name, margin) -> margins.put(name::equals, margin));
    margins.forEach(
        (scaled, margin) -> {
          assertThat(holds(spec, scaled, Math.max(1e-4, Math.min(1e4, margin.factor()))))
              .isEqualTo(margin.factor() > 0);
          assertThat(holds(spec, scaled, Math.max(1e-4, Math.min(1e4, 1.02 * margin.factor()))))
              .isEqualTo(Double.isInfinite(margin.factor()));
        });
  }

  @Test
  void aStatedTickDoesNotSetTheHeadroom() {
    TaskSetSpec spec =
        TaskSetSpec.of(
            TaskSpec.periodic("a", "5", Map.of(1, 1.0)).build(),
            TaskSpec.periodic("b", "5", Map.of(3, 1.0)).limit(Question.LONG_RUN, 0).build());
    Headroom headroom =
        ENGINE.headroom(spec.toBuilder().resolution(Time.parse("1")).build(), QUICK);
    assertThat(headroom.overall().factor()).isEqualTo(1.25);
    assertThat(headroom.overall().limitedBy()).hasValue("b");
    assertThat(headroom.overall().basis().orElseThrow().result().guarantee().isProven()).isTrue();
    assertThat(headroom.tasks().get("b").factor()).isEqualTo(1.33);
    assertThat(headroom.overall().scan()).isEmpty();
    assertThat(ENGINE.headroom(spec.toBuilder().cores(2).build(), QUICK).overall().scan())
        .isPresent();
  }

  /** Task b misses just when a's job runs first and takes over 4: for factors above 4, up to 5. */
  @Test
  void headroomFindsTheFirstFailureWhereLongerJobsHelp() {
    TaskSetSpec spec =
        TaskSetSpec.of(
            TaskSpec.periodic("a", "20", Map.of(1, 1.0)).build(),
            TaskSpec.periodic("b", "20", Map.of(5, 1.0))
                .deadline(Time.parse("9"))
                .limit(Question.LONG_RUN, 0.01)
                .build());
    Scheduler shortestTask =
        new Scheduler() {
          @Override
          public String name() {
            return "shortest-task";
          }

          @Override
          public String description() {
            return "the least mean execution time wins";
          }

          @Override
          public Ranking ranking(Context context) {
            return Ranking.perTask(task -> task.execution().mean());
          }
        };
    Stochrt engine = Stochrt.create(ENGINE.extensions().with(shortestTask));
    for (String policy : List.of("shortest-remaining", "shortest-task")) {
      Margin margin =
          engine
              .headroom(spec.toBuilder().policy(Selection.parse(policy)).build(), QUICK)
              .tasks()
              .get("a");
      assertThat(margin.factor()).as(policy).isBetween(3.96, 4.0);
      assertThat(margin.scan().orElseThrow().from()).isEqualTo(1);
      assertThat(margin.scan().orElseThrow().step()).isBetween(0.01, 0.2);
    }
  }

  /** As stated, b misses. It holds for a's factors up to 4/4.5, and again above 5/4.5. */
  @Test
  void headroomWalksUpFromBelowIfTheStatedTimesFail() {
    TaskSetSpec spec =
        TaskSetSpec.of(
                TaskSpec.periodic("a", "20", Map.of("4.5", 1.0)).build(),
                TaskSpec.periodic("b", "20", Map.of(5, 1.0))
                    .deadline(Time.parse("9"))
                    .limit(Question.LONG_RUN, 0.01)
                    .build())
            .toBuilder()
            .policy(Selection.parse("shortest-remaining"))
            .build();
    Margin margin = ENGINE.headroom(spec, QUICK.withTasks(List.of("a"))).tasks().get("a");
    assertThat(margin.factor()).isBetween(0.99 * 4 / 4.5, 4 / 4.5);
    assertThat(margin.scan().orElseThrow().from()).isEqualTo(0.01);
  }

  /** Without preemption, h misses once l starts before h's release at 4 and ends after 6. */
  @Test
  void headroomLooksBelowAFactorThatHoldsByLuck() {
    TaskSetSpec spec =
        TaskSetSpec.of(
            TaskSpec.periodic("h", "40", Map.of(1, 1.0))
                .offset(Time.parse("4"))
                .deadline(Time.parse("3"))
                .limit(Question.LONG_RUN, 0)
                .build(),
            TaskSpec.periodic("m", "40", Map.of(1, 1.0)).build(),
            TaskSpec.periodic("l", "40", Map.of(3, 1.0)).preemptible(false).build());
    assertThat(ENGINE.headroom(spec, QUICK.withTasks(List.of("m"))).tasks().get("m").factor())
        .isBetween(2.97, 3.0);
  }

  @Test
  void withNoLimitHeadroomEndsWhereStabilityDoes() {
    JsonNode json = Run.of("headroom", Run.PAPER, "--format json").json();
    assertThat(json.get("criterion").asText()).isEqualTo("stability");
    assertThat(json.get("factor").asDouble()).isBetween(0.99 / 1.1475, 1 / 1.1475);
    assertThat(json.at("/tasks/0/factor").asDouble())
        .isCloseTo((0.375 - 0.1475) / 0.375, within(1e-3));
  }
}
