package org.stochrt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.policy.EarliestDeadlineFirst;
import org.stochrt.model.policy.FixedPriority;

class LevelTest {
  private static Task task(String name, long period, long execution, long priority) {
    return Task.builder(name, Discrete.of(period), Discrete.of(execution))
        .priority(priority)
        .build();
  }

  private final Task low = task("low", 10, 7, 9);
  private final Task tiedA = task("a", 20, 2, 5);
  private final Task high = task("high", 30, 3, 1);
  private final Task tiedB = task("b", 40, 4, 5);
  private final List<Task> tasks = List.of(low, tiedA, high, tiedB);
  private final TaskSet set = TaskSet.builder(new FixedPriority(), tasks).build();

  @Test
  void goesByRankAndNotByTheList() {
    Level level = Level.of(set, tiedA);
    assertThat(Level.inRankOrder(set)).containsExactly(high, tiedA, tiedB, low);
    assertThat(level.higher()).containsExactly(high);
    assertThat(level.tied()).containsExactly(tiedB);
    assertThat(level.lower()).containsExactly(low);
    assertThat(level.tasks()).containsExactly(high, tiedB, tiedA);
    assertThat(level.utilization()).isCloseTo(0.3, within(1e-15));
    assertThat(level.isStable()).isTrue();
  }

  @Test
  void aFullCoreIsUnstableDespiteRoundOff() {
    assertThat(Level.of(set, low).utilization()).isEqualTo(1);
    assertThat(Level.of(set, low).isStable()).isFalse();
    assertThat(
            Level.of(TaskSet.builder(new FixedPriority(), tasks).cores(2).build(), low).isStable())
        .isTrue();
  }

  @Test
  void underEdfEveryOtherTaskIsTied() {
    TaskSet edf = TaskSet.builder(new EarliestDeadlineFirst(), tasks).build();
    assertThat(Level.of(edf, high).tied()).containsExactly(low, tiedA, tiedB);
  }

  @Test
  void theHyperPeriodIsAbsentWhenRandomOrTooLarge() {
    assertThat(Level.hyperPeriod(tasks)).hasValue(120);
    assertThat(
            Level.hyperPeriod(List.of(task("x", 1L << 40, 1, 1), task("y", (1L << 40) - 1, 1, 2))))
        .isEmpty();
    Task random = Task.builder("r", Discrete.of(Map.of(2L, 0.5, 4L, 0.5)), Discrete.of(1)).build();
    assertThat(Level.hyperPeriod(List.of(random))).isEmpty();
  }
}
