package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Seeds;

/** One schedule from an empty start, which can be run on for any length of time. */
public final class Schedule {
  /** The clock is turned back from here, which leaves a policy room to compute with times. */
  private static final long LATEST = 1L << 48;

  private static final double LONGEST_STEP = 0x1p57;

  /**
   * For each task, its first nominal release and the samples of its traces that lie before. The
   * starts of the processors' frames may follow the releases.
   */
  public static final class Start {
    private final long[] releases;
    private final long[] replayed;

    /** Keeps both arrays. */
    public Start(long[] releases, long[] replayed) {
      this.releases = releases;
      this.replayed = replayed;
    }
  }

  private final Workload workload;
  private final Loop loop;
  private final Work meter;
  private final Backlog backlog;
  private final TaskStream[] streams;

  /** The jobs of the window before, whose arrays the next will use. */
  private Jobs spare;

  private int[] moved = new int[0];
  private int stillPending;
  private double elapsed;

  /**
   * Starts a schedule.
   *
   * @param firstReleases each task's first nominal release
   * @param capacity the most late jobs to keep pending; see {@link Backlog}
   */
  public Schedule(Workload workload, long seed, long[] firstReleases, int capacity, Work meter) {
    this(workload, seed, new Start(firstReleases, new long[firstReleases.length]), capacity, meter);
  }

  /** Starts a schedule in the middle of a replay. */
  public Schedule(Workload workload, long seed, Start start, int capacity, Work meter) {
    this(Loop.of(workload, meter), seed, start, capacity, meter);
  }

  private Schedule(Loop loop, long seed, Start start, int capacity, Work meter) {
    this.loop = loop;
    this.meter = meter;
    workload = loop.workload;
    loop.tracker.seed(Seeds.child(seed, -1));
    backlog = new Backlog(loop, meter, capacity);
    spare = new Jobs(workload, loop.jobs.withHistory);
    streams = new TaskStream[workload.tasks.length];
    Arrays.setAll(
        streams,
        i ->
            new TaskStream(
                workload, i, Seeds.child(seed, i), start.releases[i], start.replayed[i]));
    if (loop instanceof MachineLoop general) {
      Arrays.setAll(general.steps, task -> streams[task].steps);
      general.startFrames(start.releases);
    }
  }

  /**
   * Tells a listener one schedule with the stated offsets, until it has heard enough. Stretches of
   * running that are open then are told up to the instant that it refused.
   */
  public static void report(
      Workload workload, long seed, Work meter, ScheduleTracer.Listener listener) {
    var loop = new MachineLoop(workload, meter, new ListenerFeed(workload, listener), 0);
    var schedule =
        new Schedule(
            loop,
            seed,
            new Start(workload.offsets(), new long[workload.tasks.length]),
            Integer.MAX_VALUE,
            meter);
    String remedy = "ask for a shorter schedule";
    try {
      while (loop.now < Workload.FOREVER / 2) {
        schedule.runWindow((long) LONGEST_STEP);
      }
      throw new InputException("the schedule is too long for the clock of 2^61 ticks", remedy);
    } catch (Work.Exhausted e) {
      throw new InputException(e.reason(), remedy + ", or abort late jobs");
    } catch (ListenerFeed.Stopped expected) {
      // The listener has heard enough.
    }
  }

  /** Runs on for a whole number of ticks, and shows the outcomes of each window to a reader. */
  public void run(double ticks, Consumer<Outcomes> reader) {
    for (double left = ticks; left > 0; ) {
      left -= (double) runWindow((long) Math.min(left, LONGEST_STEP));
      reader.accept(loop.jobs);
      if (loop.now > LATEST) {
        turnBack(loop.now);
      }
    }
  }

  /**
   * Shows the aborted jobs that still wait to a reader, and returns each task's number of pending
   * jobs that have missed their deadline.
   */
  public long[] settle(Consumer<Outcomes> reader) {
    nextJobs(loop.now);
    loop.tracker.clear();
    backlog.sweep(stillPending);
    loop.tracker.close(loop.jobs, loop.now);
    reader.accept(loop.jobs);
    return backlog.overdue();
  }

  /** Returns what became of the objectives in the window that was last shown. */
  public ObjectiveTracker tracker() {
    return loop.tracker;
  }

  /** Returns the ticks run so far. */
  public double elapsed() {
    return elapsed;
  }

  /** Returns what became of the late jobs. */
  public Backlog backlog() {
    return backlog;
  }

  /** Runs one window, of at most {@code limit} ticks, and returns its length. */
  private long runWindow(long limit) {
    long start = loop.now;
    long next = Long.MAX_VALUE;
    for (TaskStream stream : streams) {
      next = Math.min(next, stream.nextNominal());
    }
    long end = Math.min(start + limit, next + workload.window(stillPending));
    nextJobs(end);
    loop.tracker.clear();
    loop.run(workload.hasJitter ? start : next, end);
    backlog.limit(stillPending);
    loop.tracker.close(loop.jobs, end);
    elapsed += (double) (end - start);
    return end - start;
  }

  /** Gives the loop its pending jobs again, and those with a nominal release before the end. */
  private void nextJobs(long end) {
    Jobs before = loop.jobs;
    Jobs jobs = spare;
    if (moved.length < before.count) {
      moved = new int[before.task.length];
    }
    jobs.count = 0;
    jobs.reserve(workload.usualJobs(end - loop.now));
    stillPending = 0;
    for (int task = 0; task < streams.length; task++) {
      jobs.endedUpTo[task] = jobs.count;
      carry(before, task, jobs);
      stillPending += jobs.count - jobs.starts[task];
      streams[task].release(end, jobs);
      jobs.starts[task + 1] = jobs.count;
    }
    spare = before;
    loop.jobs = jobs;
    loop.renumber(moved);
    meter.charge(
        SimulatorCost.WINDOW.once()
            + SimulatorCost.WINDOW_TASK.times(streams.length)
            + SimulatorCost.PENDING_JOB.times(stillPending)
            + workload.jobWork * (jobs.count - stillPending));
  }

  private void carry(Jobs before, int task, Jobs jobs) {
    int last = before.starts[task + 1];
    for (int job = before.firstPending(task); job < last; job++) {
      if (!before.hasEnded(job)) {
        moved[job] = jobs.carry(before, job);
      }
    }
  }

  private void turnBack(long ticks) {
    loop.turnBack(ticks);
    for (TaskStream stream : streams) {
      stream.turnBack(ticks);
    }
  }
}
