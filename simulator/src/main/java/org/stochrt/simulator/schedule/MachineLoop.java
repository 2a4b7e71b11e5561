package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.model.Work;
import org.stochrt.model.rules.ActiveJob;
import org.stochrt.model.rules.Environment;
import org.stochrt.model.rules.Machine;
import org.stochrt.simulator.SimulatorCost;

/**
 * Runs any workload on the general {@link Machine}. A window's jobs give it the releases, and are
 * then replaced by the outcomes.
 */
final class MachineLoop extends Loop implements Environment {
  /** Work is charged for this many events at a time. */
  private static final int EVENTS = 64;

  /** The jobs of one task that have ended in this window. Each lies in one line of the cache. */
  private static final class Ended {
    private static final int WORDS = 4;

    private long[] words = new long[8 * WORDS];
    private int used;

    void add(ActiveJob job, long outcome) {
      if (used == words.length) {
        if (used > 2 * Machine.MAX_PENDING * WORDS) {
          throw new Work.Exhausted("signals release too many jobs for each period");
        }
        words = Arrays.copyOf(words, 2 * used);
      }
      words[used] = job.nominal;
      words[used + 1] = job.deadline;
      words[used + 2] = outcome;
      words[used + 3] = 2 * job.number + (job.key != 0 ? 1 : 0);
      used += WORDS;
    }

    void moveTo(Jobs jobs, int task) {
      jobs.reserve(used / WORDS);
      for (int at = 0; at < used; at += WORDS) {
        int job = jobs.count++;
        jobs.task[job] = task;
        jobs.nominal[job] = words[at];
        jobs.deadline[job] = words[at + 1];
        jobs.left[job] = words[at + 2];
        jobs.number[job] = words[at + 3] >> 1;
        jobs.doubted[job] = (words[at + 3] & 1) != 0;
      }
      used = 0;
    }
  }

  /** For each task with steps or a trigger, where the times of its jobs come from. */
  final JobSampler.@Nullable Stream[] steps;

  private final Machine machine;
  private final Work meter;
  private final @Nullable ListenerFeed feed;
  private final ReleaseOrder order = new ReleaseOrder();
  private final Ended[] ended;
  private final double eventWork;

  /** The jobs that were pending as the window ended, and their indices in {@link #jobs}. */
  private final List<ActiveJob> pending = new ArrayList<>();

  private int[] indices = new int[0];

  /** The job that a sweep has been shown, whose end it notes itself. */
  private @Nullable ActiveJob swept;

  private int next;
  private long nextRelease;
  private long end;

  MachineLoop(Workload workload, Work meter, @Nullable ListenerFeed feed, long start) {
    super(workload, true);
    this.meter = meter;
    this.feed = feed;
    now = start;
    machine = new Machine(workload.platform, this, tracker.flows(), feed, start);
    if (feed != null) {
      feed.follow(machine);
    }
    steps = new JobSampler.Stream[workload.tasks.length];
    ended = new Ended[steps.length];
    Arrays.setAll(ended, task -> new Ended());
    eventWork =
        SimulatorCost.EVENT.once() + SimulatorCost.EVENT_CORE.times(workload.platform.cores());
  }

  void startFrames(long[] firstReleases) {
    machine.startFrames(firstReleases);
  }

  @Override
  void run(long first, long until) {
    end = until;
    order.sort(jobs.nominal, jobs.count, now, until);
    next = 0;
    nextRelease = order.count > 0 ? jobs.nominal[order.jobs[0]] : end;
    while (machine.now() < until) {
      int events = 0;
      for (; events < EVENTS && machine.now() < until; events++) {
        var unused = machine.step();
      }
      meter.charge(
          eventWork * events + SimulatorCost.CONTENDER.times((double) machine.takeRanked()));
    }
    now = until;
    publish();
  }

  @Override
  public long nextRelease() {
    return nextRelease;
  }

  @Override
  public boolean releaseDue() {
    while (nextRelease == machine.now()) {
      int index = order.jobs[next++];
      nextRelease = next < order.count ? jobs.nominal[order.jobs[next]] : end;
      JobSampler.Stream stream = steps[jobs.task[index]];
      // A job that was triggered as the last window ended is in the machine already.
      if (stream == null || workload.tasks[jobs.task[index]].trigger().isEmpty()) {
        ActiveJob job = machine.create(jobs.task[index]);
        job.key = 0;
        if (stream == null) {
          job.times[0] = jobs.left[index];
        } else {
          stream.fill(job);
        }
        var unused = machine.release(job, jobs.release[index], jobs.deadline[index]);
      }
    }
    return true;
  }

  @Override
  public void triggered(ActiveJob job, ActiveJob source) {
    job.key = source.key;
  }

  @Override
  public boolean prepare(ActiveJob job) {
    requireNonNull(steps[job.task]).fill(job);
    return true;
  }

  @Override
  public void ended(ActiveJob job, Ending how) {
    if (feed != null) {
      feed.ended(job, how);
    }
    if (!job.equals(swept)) {
      ended[job.task].add(
          job,
          Jobs.endedAfter(
              how == Ending.FINISHED ? machine.now() - job.nominal : Outcomes.UNFINISHED));
    }
  }

  private void publish() {
    pending.clear();
    indices = indices.length < machine.size() ? new int[2 * machine.size()] : indices;
    jobs.count = 0;
    for (int task = 0; task < ended.length; task++) {
      jobs.starts[task] = jobs.count;
      ended[task].moveTo(jobs, task);
      jobs.endedUpTo[task] = jobs.count;
      machine.forEach(task, this::publish);
    }
    jobs.starts[ended.length] = jobs.count;
  }

  private void publish(ActiveJob job) {
    jobs.reserve(1);
    int index = jobs.count++;
    jobs.task[index] = job.task;
    jobs.release[index] = job.release;
    jobs.nominal[index] = job.nominal;
    jobs.deadline[index] = job.deadline;
    jobs.number[index] = job.number;
    jobs.doubted[index] = job.key != 0;
    jobs.left[index] = 1;
    indices[pending.size()] = index;
    pending.add(job);
  }

  @Override
  void renumber(int[] moved) {
    for (int i = 0; i < pending.size(); i++) {
      indices[i] = pending.get(i).isPending() ? moved[indices[i]] : 0;
    }
  }

  @Override
  void removeIf(IntPredicate test) {
    for (int i :
        IntStream.range(0, pending.size())
            .boxed()
            .sorted(
                Comparator.comparingLong((Integer i) -> pending.get(i).rank())
                    .thenComparingLong(i -> pending.get(i).release))
            .toList()) {
      ActiveJob job = pending.get(i);
      if (job.isPending() && !job.isRunning()) {
        swept = job;
        job.key = !test.test(indices[i]) && jobs.doubted[indices[i]] ? 1 : 0;
      }
    }
    swept = null;
  }

  @Override
  void drop(int job) {
    machine.abort(requireNonNull(swept));
    super.drop(job);
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    machine.turnBack(ticks);
  }
}
