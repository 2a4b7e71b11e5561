package org.stochrt.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

class TraitTest {
  private static TaskSpec.Builder task(String name) {
    return TaskSpec.periodic(name, "10", Map.of(1, 1.0));
  }

  static Stream<Object[]> features() {
    return Stream.of(
        new Object[] {task("b"), Set.of(Trait.MONOTONE, Trait.WORK_CONSERVING)},
        new Object[] {task("b").preemptible(false), Set.of(Trait.WORK_CONSERVING)},
        new Object[] {task("b").reservation(Time.parse("1"), Time.parse("5")), Set.of()});
  }

  @ParameterizedTest
  @MethodSource("features")
  void aTraitHoldsOnlyIfEachFeatureDeclaresIt(TaskSpec.Builder lower, Set<Trait> traits) {
    TaskSet set = Ticks.of(TaskSetSpec.of(task("a").build(), lower.build())).cores().get(0);
    assertThat(Trait.values())
        .filteredOn(trait -> trait.holds(set, set.tasks().get(1)))
        .hasSameElementsAs(traits);
  }

  @Test
  void ranksThatReadExecutionTimesAreNotKnownToBeMonotone() {
    TaskSet plain = Ticks.of(TaskSetSpec.of(task("a").build())).cores().get(0);
    Scheduler shortestFirst =
        new Scheduler() {
          @Override
          public String name() {
            return "shortest-first";
          }

          @Override
          public String description() {
            return "the shortest mean job wins";
          }

          @Override
          public Ranking ranking(Context context) {
            return Ranking.perTask(task -> task.execution().mean());
          }
        };
    Task task = plain.tasks().get(0);
    assertThat(Trait.values()).allMatch(trait -> trait.holds(plain, task));
    assertThat(Trait.MONOTONE.holds(TaskSet.builder(shortestFirst, plain.tasks()).build(), task))
        .isFalse();
  }
}
