package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;

/** Follows every outcome of a few tasks on one core, one tick at a time. It knows no locks. */
final class EveryOutcome {
  /** Times are absolute. A job keeps the core once it has started, unless it is preemptible. */
  private record Pending(
      int task, long nominal, long release, long deadline, long left, boolean keeps) {}

  /** The clocks are each task's next nominal release and then its Markov state. */
  private record World(List<Long> clocks, List<Pending> jobs) {}

  private final List<Task> tasks;
  private final boolean edf;
  private final double[] worst;

  private EveryOutcome(List<Task> tasks, boolean edf) {
    this.tasks = tasks;
    this.edf = edf;
    worst = new double[tasks.size()];
  }

  /** Returns for each task the highest probability that a job of it misses at any one tick. */
  static double[] worstJobs(List<Task> tasks, boolean edf, int ticks) {
    return new EveryOutcome(tasks, edf).run(ticks);
  }

  private double[] run(int ticks) {
    List<Long> start =
        Stream.concat(tasks.stream().map(Task::offset), tasks.stream().map(task -> 0L)).toList();
    Map<World, Double> worlds = Map.of(new World(start, List.of()), 1.0);
    for (long now = 0; now < ticks; now++) {
      for (int task = 0; task < tasks.size(); task++) {
        worlds = arrive(worlds, task, now);
      }
      double[] misses = new double[tasks.size()];
      Map<World, Double> next = new HashMap<>();
      for (Map.Entry<World, Double> world : worlds.entrySet()) {
        for (Pending job : world.getKey().jobs) {
          misses[job.task] += job.deadline == now ? world.getValue() : 0;
        }
        // Dropping unlikely worlds only lowers what a bound has to exceed.
        if (world.getValue() > 1e-9) {
          next.merge(tick(world.getKey(), now), world.getValue(), Double::sum);
        }
      }
      Arrays.setAll(worst, task -> Math.max(worst[task], misses[task]));
      worlds = next;
    }
    return worst;
  }

  private Map<World, Double> arrive(Map<World, Double> worlds, int index, long now) {
    Task task = tasks.get(index);
    Modulation modes =
        task.execution()
            .modulation()
            .orElseGet(
                () -> new Modulation(MarkovChain.of(new double[] {1}), List.of(task.execution())));
    Map<World, Double> next = new HashMap<>();
    worlds.forEach(
        (world, weight) -> {
          if (world.clocks.get(index) != now) {
            next.merge(world, weight, Double::sum);
            return;
          }
          int mode = world.clocks.get(tasks.size() + index).intValue();
          for (int to = 0; to < modes.chain().size(); to++) {
            List<Long> clocks = new ArrayList<>(world.clocks);
            clocks.set(tasks.size() + index, (long) to);
            release(
                new World(clocks, world.jobs),
                weight * modes.chain().transition(mode, to),
                index,
                modes.states().get(to),
                next);
          }
        });
    return next;
  }

  private void release(
      World world, double weight, int index, Distribution time, Map<World, Double> next) {
    Task task = tasks.get(index);
    long now = world.clocks.get(index);
    Pmf gaps = points(task.period());
    Pmf delays = task.jitter().map(EveryOutcome::points).orElse(Pmf.of(0));
    Pmf lengths = points(time);
    for (int g = 0; g < gaps.size(); g++) {
      for (int d = 0; d < delays.size(); d++) {
        for (int c = 0; c < lengths.size(); c++) {
          List<Long> clocks = new ArrayList<>(world.clocks);
          clocks.set(index, now + gaps.value(g));
          List<Pending> jobs = new ArrayList<>(world.jobs);
          if (lengths.value(c) > 0) {
            long deadline = now + task.deadline().orElse(gaps.value(g));
            jobs.add(
                new Pending(index, now, now + delays.value(d), deadline, lengths.value(c), false));
          }
          double probability =
              weight * gaps.probability(g) * delays.probability(d) * lengths.probability(c);
          next.merge(new World(clocks, jobs), probability, Double::sum);
        }
      }
    }
  }

  private static Pmf points(Distribution time) {
    return time.mass(1, Rounding.UP, 1000);
  }

  private World tick(World world, long now) {
    List<Pending> jobs = new ArrayList<>(world.jobs);
    jobs.removeIf(job -> job.deadline <= now && tasks.get(job.task).onMiss() == OnMiss.ABORT);
    jobs.stream()
        .filter(job -> job.release <= now)
        .min(
            Comparator.comparing((Pending job) -> !job.keeps)
                .thenComparingLong(job -> edf ? job.deadline : tasks.get(job.task).priority())
                .thenComparingLong(Pending::release)
                .thenComparingInt(Pending::task)
                .thenComparingLong(Pending::nominal))
        .ifPresent(
            job ->
                jobs.set(
                    jobs.indexOf(job),
                    new Pending(
                        job.task,
                        job.nominal,
                        job.release,
                        job.deadline,
                        job.left - 1,
                        !tasks.get(job.task).preemptible())));
    jobs.removeIf(job -> job.left == 0);
    return new World(world.clocks, jobs);
  }
}
