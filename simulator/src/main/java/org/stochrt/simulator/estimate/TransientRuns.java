package org.stochrt.simulator.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.stochrt.model.Work;
import org.stochrt.simulator.draw.Seeds;
import org.stochrt.simulator.schedule.Outcomes;
import org.stochrt.simulator.schedule.Schedule;
import org.stochrt.simulator.statistics.BatchMeans;

/**
 * The jobs released before the maximum ε-idle time of their level, which the paper calls transient.
 * One schedule has few of them, so they come from many short runs from the empty start.
 */
final class TransientRuns {
  private static final double EPSILON = 1e-6;
  private static final double SHARE_OF_RUN = 0.05;
  private static final double MAX_JOBS = 2e6;
  private static final int MAX_RUNS = 1000;

  /** Tasks whose split times are within this factor share their runs. */
  private static final double SCALE = 16;

  /** Starting a run costs as much as this many jobs for each task. */
  private static final double START_JOBS = 50;

  /** Outcomes tell their release on a clock that is true up to here. */
  private static final double LONGEST = 0x1p47;

  private final Run run;
  private final RunSetup setup;
  private final Map<Integer, BatchSample> samples = new ConcurrentHashMap<>();

  TransientRuns(Run run, int[] tasks) {
    this.run = run;
    setup = run.setup;
    Map<Long, List<Integer>> byScale =
        Arrays.stream(tasks)
            .filter(task -> split(task) < LONGEST)
            .boxed()
            .collect(
                Collectors.groupingBy(task -> (long) (Math.log1p(split(task)) / Math.log(SCALE))));
    List<List<Integer>> groups = List.copyOf(byScale.values());
    double jobs = Math.min(MAX_JOBS, SHARE_OF_RUN * run.layout.span() * setup.rate) / setup.cores;
    var unused = setup.request.inParallel(groups.size(), i -> collect(groups.get(i), jobs));
  }

  /** Returns the maximum ε-idle time of a task's level, which is infinite if it has none. */
  double split(int task) {
    return setup.request.taskSet().cores() > 1 || setup.tasks.get(task).reservation().isPresent()
        ? Double.POSITIVE_INFINITY
        : setup.levels.load(task).demand().maxIdleTime(EPSILON);
  }

  Optional<BatchSample> sample(int task) {
    return Optional.ofNullable(samples.get(task));
  }

  private boolean collect(List<Integer> group, double jobs) {
    double[] splits = new double[setup.tasks.size()];
    group.forEach(task -> splits[task] = split(task));
    // The level is idle again by twice the split, so by then all its transient jobs have ended.
    double length =
        group.stream()
            .mapToDouble(task -> Math.ceil(2 * splits[task] + RunSetup.lead(setup.tasks.get(task))))
            .max()
            .orElse(0);
    double cost = length * setup.rate + START_JOBS * splits.length;
    if (cost > Math.max(MAX_JOBS, run.layout.span() * setup.rate / 2)) {
      return false;
    }
    var tally = new Tally(setup.tasks, true);
    Consumer<Outcomes> reader =
        outcomes -> {
          for (int task : group) {
            int end = outcomes.start(task);
            while (end < outcomes.start(task + 1) && outcomes.nominal(end) < splits[task]) {
              end++;
            }
            tally.add(outcomes, task, end);
          }
        };
    int runs = (int) Math.max(1, Math.min(MAX_RUNS, jobs / cost));
    int batchCount = Math.min(runs, BatchMeans.BATCHES);
    Map<Integer, List<Batch>> batches = new HashMap<>();
    var meter = new Work(setup.request, run.work() / setup.cores);
    try {
      for (int batch = 0; batch < batchCount; batch++) {
        for (int index = batch; index < runs; index += batchCount) {
          long seed = Seeds.child(setup.request.seed(), BatchMeans.BATCHES + index);
          var schedule =
              new Schedule(setup.workload, seed, setup.workload.offsets(), run.capacity, meter);
          schedule.run(length, reader);
          schedule.settle(reader);
        }
        for (int task : group) {
          batches.computeIfAbsent(task, key -> new ArrayList<>()).add(tally.take(task, 0));
        }
      }
    } catch (Work.Exhausted e) {
      // The batches that are complete still make a sample.
      setup.request.checkCancelled();
    }
    batches.forEach((task, own) -> samples.put(task, new BatchSample(own)));
    return true;
  }
}
