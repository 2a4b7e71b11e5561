package org.stochrt.model.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Locking;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.policy.FixedPriority;

class LocksTest {
  private static Task task(String name, long priority, String... locks) {
    return Task.builder(name, Discrete.of(20), Discrete.of(5))
        .priority(priority)
        .sections(Stream.of(locks).map(lock -> new CriticalSection(lock, 0, 5)).toList())
        .build();
  }

  @ParameterizedTest
  @CsvSource({"a, b", "b, a"})
  void ofTwoHoldersTheEarliestReleasedRuns(String first, String second) {
    List<Task> tasks =
        List.of(task("top", 0, first, second), task("mid", 1, "b"), task("low", 2, "a"));
    TaskSet set = TaskSet.builder(new FixedPriority(), tasks).locking(Locking.INHERITANCE).build();
    var ranking = (Ranking.Stateful) Platform.of(set, tasks).ranking();
    List<Pending> jobs =
        List.of(
            new Pending(tasks, 2, 2, 1), new Pending(tasks, 1, 1, 1), new Pending(tasks, 0, 0, 0));
    ranking.decide(ranking.start(), jobs);
    assertThat(jobs.stream().filter(job -> !job.isHeld()).map(job -> job.task().name()))
        .containsExactly("low");
  }

  private static final class Pending extends Candidate {
    private final Task own;
    private final long age;
    private final long executed;

    Pending(List<Task> tasks, int place, long age, long executed) {
      task = place;
      own = tasks.get(place);
      this.age = age;
      this.executed = executed;
      reset();
    }

    @Override
    public Task task() {
      return own;
    }

    @Override
    public long age() {
      return age;
    }

    @Override
    public long timeToDeadline() {
      return own.minDeadline() - age;
    }

    @Override
    public long remaining() {
      return (long) own.execution().max() - executed;
    }

    @Override
    public long executed() {
      return executed;
    }

    @Override
    public long queuePosition() {
      return -age;
    }

    @Override
    public boolean isRunning() {
      return false;
    }
  }
}
