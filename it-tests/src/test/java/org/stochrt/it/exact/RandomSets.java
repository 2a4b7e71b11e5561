package org.stochrt.it.exact;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.stochrt.api.Distribution;
import org.stochrt.api.Job;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Selection;
import org.stochrt.model.distribution.Discrete;

/** Small seeded task sets with offsets, ties, jobs of length zero and any deadline. */
final class RandomSets {
  private static final long[] PERIODS = {3, 4, 6, 8, 12};

  private record Policy(String name, Ranking fixed) implements Scheduler {
    @Override
    public String description() {
      return name;
    }

    @Override
    public Ranking ranking(Context context) {
      return fixed;
    }
  }

  private final SplittableRandom random;

  RandomSets(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Returns an installed policy, or one of three plug-ins that no built-in one resembles. */
  static TaskSet.Builder under(String selection, List<Task> tasks) {
    Selection selected = Selection.parse(selection);
    Scheduler scheduler =
        switch (selection) {
          case "lifo" ->
              new Policy(selection, Ranking.perJob((task, release, deadline) -> -release));
          case "aging" ->
              new Policy(
                  selection,
                  Ranking.perJob((task, release, deadline) -> release + 9 * task.priority()));
          case "least-served" -> new Policy(selection, (Ranking.Dynamic) Job::executed);
          default -> Installed.find(Scheduler.class, selected.name());
        };
    return TaskSet.builder(scheduler, tasks).options(Options.parse(scheduler, selected.options()));
  }

  private Distribution twoValues(long least, long most) {
    Map<Long, Double> weights = new HashMap<>();
    weights.put(random.nextLong(least, most + 1), 0.1 + random.nextDouble());
    weights.put(random.nextLong(least, most + 1), 0.1 + random.nextDouble());
    return Discrete.of(weights);
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  /** Returns preemptible periodic tasks, a share of which run on when late. */
  List<Task> periodic(long scale, double continuing) {
    int count = random.nextInt(2, 4);
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long period = scale * PERIODS[random.nextInt(PERIODS.length)];
      tasks.add(
          Task.builder(
                  "t" + i,
                  Discrete.of(period),
                  twoValues(oneIn(4) ? 0 : 1, 4 * period / (3L * count) + (oneIn(4) ? 1 : 0)))
              .deadline(oneIn(3) ? period : random.nextLong(period / 3, 3 * period / 2))
              .offset(oneIn(2) ? 0 : random.nextLong(2 * period))
              .priority(random.nextInt(4))
              .onMiss(random.nextDouble() < continuing ? OnMiss.CONTINUE : OnMiss.ABORT)
              .build());
    }
    return tasks;
  }

  /** Returns tasks that may also have jitter, random periods or no preemption. */
  List<Task> general(int cores) {
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < 2 + cores / 2 + (cores == 1 && oneIn(3) ? 1 : 0); i++) {
      long period = PERIODS[random.nextInt(3)];
      var task =
          Task.builder(
                  "t" + i,
                  oneIn(5) ? twoValues(period, period + 2) : Discrete.of(period),
                  twoValues(0, period * cores / 2 + 1))
              .offset(random.nextLong(4))
              .priority(random.nextInt(3))
              .preemptible(!oneIn(4));
      if (oneIn(2)) {
        task.deadline(random.nextLong(1, period + 3));
      }
      if (oneIn(4)) {
        task.jitter(twoValues(0, period));
      }
      tasks.add(task.build());
    }
    return tasks;
  }
}
