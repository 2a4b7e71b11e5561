package org.stochrt.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.policy.EarliestDeadlineFirst;
import org.stochrt.model.policy.FirstInFirstOut;
import org.stochrt.model.policy.FixedPriority;
import org.stochrt.model.policy.RoundRobin;

/**
 * A task set with the true miss probabilities of one task, from closed forms or from an exhaustive
 * analysis that is independent of this project's code.
 *
 * @param leastWorstCase a probability that the worst case is known to reach
 */
record KnownCase(String name, TaskSet taskSet, Task task, double longRun, double leastWorstCase) {
  private static final Scheduler FIXED = new FixedPriority();

  static List<KnownCase> all() {
    return List.of(
        last("light load", ranked(task(10, 1, .5, 2, .5), task(20, 2, .5, 4, .5)), 0, 0),
        last("abort", ranked(paper(3)), 0.104166666667, 0.2625),
        last("abort in a higher task", ranked(paper(4)), 0.327619791667, 0),
        last(
            "continue",
            ranked(each(paper(3), task -> task.onMiss(OnMiss.CONTINUE))),
            0.13413341988,
            0),
        last(
            "a job that ends at its deadline",
            ranked(task(2, 1, 1), task(4, 1, 1), task(8, 2, 1)),
            0,
            0),
        last(
            "jobs of length zero",
            ranked(task(4, 3, 1), task(4, 0, .5, 1, .5).deadline(2)),
            0.5,
            0),
        last(
            "load shed by aborting",
            ranked(task(10, 9, 1).deadline(2), task(10, 5, 1).onMiss(OnMiss.CONTINUE)),
            0,
            0),
        last("an offset", ranked(task(4, 2, 1), task(4, 2, 1).deadline(2).offset(2)), 0, 1),
        last("jitter", ranked(task(10, 4, 1).jitter(table(0, .5, 7, .5))), 0.5, 0),
        last(
            "a release that is worse than the synchronous one",
            ranked(task(40, 10, .9, 25, .1), task(80, 30, 1).deadline(44).offset(20)),
            0.19,
            0),
        last(
            "random arrivals",
            ranked(
                Task.builder("a", table(5, .5, 15, .5), table(3, .5, 4, .5)),
                Task.builder("b", table(10, .5, 30, .5), table(5, .5, 7, .5))),
            0.187561035156,
            0),
        of(
            "tied priorities",
            TaskSet.builder(
                    FIXED,
                    built(
                        each(
                            paper(3),
                            task -> task.priority(task.build().minDeadline() == 4 ? 1 : 2))))
                .build(),
            1,
            0.0172353515625),
        of(
            "blocking",
            ranked(task(10, 1, 1).offset(1).deadline(2), task(10, 5, 1).preemptible(false)),
            0,
            1),
        of(
            "a list out of order",
            TaskSet.builder(FIXED, built(task(10, 6, 1).priority(2), task(5, 3, 1).priority(1)))
                .build(),
            0,
            1),
        of(
            "edf",
            TaskSet.builder(
                    new EarliestDeadlineFirst(),
                    ranked(each(paper(3), task -> task.onMiss(OnMiss.CONTINUE))).tasks())
                .build(),
            0,
            0.0155793190498),
        // EDF meets every deadline of these two. Here the long job holds up two of five short ones.
        of("fifo", fifo(OnMiss.ABORT), 0, 0.2),
        of("fifo, with late jobs running on", fifo(OnMiss.CONTINUE), 0, 0.4),
        of(
            "round robin",
            TaskSet.builder(
                    new RoundRobin(), ranked(task(10, 4, 1).deadline(5), task(10, 2, 1)).tasks())
                .build(),
            0,
            1),
        last(
            "two cores",
            TaskSet.builder(
                    FIXED,
                    ranked(
                            task(4, 2, .5, 4, .5),
                            task(6, 2, .5, 4, .5),
                            task(8, 2, .5, 4, .3, 6, .2))
                        .tasks())
                .cores(2)
                .build(),
            0.125,
            0));
  }

  private static TaskSet fifo(OnMiss onMiss) {
    return TaskSet.builder(
            new FirstInFirstOut(),
            ranked(task(4, 1, 1).onMiss(onMiss), task(20, 10, 1).onMiss(onMiss)).tasks())
        .build();
  }

  /** Returns tasks that between them have every feature that a policy might look at. */
  static List<Task> variedTasks() {
    return ranked(
            task(40, 10, .5, 20, .5),
            task(60, 0, .5, 30, .5).deadline(35).offset(3),
            task(60, 0, 1).deadline(90).preemptible(false),
            Task.builder("random", table(50, .5, 150, .5), table(30, 1))
                .jitter(table(0, .5, 4, .5))
                .onMiss(OnMiss.CONTINUE))
        .tasks();
  }

  static KnownCase last(String name, TaskSet set, double longRun, double worstCase) {
    return new KnownCase(
        name, set, set.tasks().get(set.tasks().size() - 1), longRun, Math.max(longRun, worstCase));
  }

  static KnownCase of(String name, TaskSet set, int task, double longRun) {
    return new KnownCase(name, set, set.tasks().get(task), longRun, longRun);
  }

  private static Task.Builder[] paper(int count) {
    return Arrays.copyOf(
        new Task.Builder[] {
          task(4, 1, .5, 2, .5),
          task(6, 1, .5, 2, .5),
          task(8, 1, .5, 2, .3, 3, .2),
          task(10, 1, .6, 2, .2, 3, .2)
        },
        count);
  }

  private static Task.Builder[] each(Task.Builder[] tasks, UnaryOperator<Task.Builder> change) {
    return Arrays.stream(tasks).map(change).toArray(Task.Builder[]::new);
  }

  private static List<Task> built(Task.Builder... tasks) {
    return Arrays.stream(tasks).map(Task.Builder::build).toList();
  }

  static TaskSet ranked(Task.Builder... tasks) {
    return TaskSet.builder(
            FIXED,
            IntStream.range(0, tasks.length).mapToObj(i -> tasks[i].priority(i).build()).toList())
        .build();
  }

  static Task.Builder task(long period, double... execution) {
    return Task.builder(
        "period " + period + ", execution " + Arrays.toString(execution),
        Discrete.of(period),
        table(execution));
  }

  /** Returns a distribution from values and probabilities in turn. */
  static Distribution table(double... pairs) {
    return Discrete.of(
        IntStream.range(0, pairs.length / 2)
            .boxed()
            .collect(Collectors.toMap(i -> (long) pairs[2 * i], i -> pairs[2 * i + 1])));
  }
}
