package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.Ranking;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.simulator.draw.Seeds;

/** One schedule from an empty start, which can be run on for any length of time. */
public final class Schedule {
  /** The clock is turned back from here, which leaves a policy room to compute with times. */
  private static final long LATEST = 1L << 48;

  private static final double LONGEST_STEP = 0x1p57;
  private static final double WINDOW_WORK = 100;
  private static final double WINDOW_WORK_PER_TASK = 15;

  private final Workload workload;
  private final Machine machine;
  private final Meter meter;
  private final Backlog backlog;
  private final TaskStream[] streams;
  private final Arrivals arrivals = new Arrivals();
  private final ReleaseOrder order = new ReleaseOrder();
  private double elapsed;

  /**
   * Starts a schedule.
   *
   * @param firstReleases each task's first nominal release
   * @param capacity the most late jobs to keep pending; see {@link Backlog}
   */
  public Schedule(Workload workload, long seed, long[] firstReleases, int capacity, Meter meter) {
    this(machine(workload, meter), seed, firstReleases, capacity, meter);
  }

  private Schedule(Machine machine, long seed, long[] firstReleases, int capacity, Meter meter) {
    this.machine = machine;
    this.meter = meter;
    workload = machine.workload;
    backlog = new Backlog(machine, meter, capacity);
    streams = new TaskStream[firstReleases.length];
    Arrays.setAll(
        streams, i -> new TaskStream(workload, i, Seeds.child(seed, i), firstReleases[i]));
  }

  private static Machine machine(Workload workload, Meter meter) {
    TaskSet taskSet = workload.taskSet();
    return taskSet.cores() == 1 && !(taskSet.ranking() instanceof Ranking.Dynamic)
        ? new OneCore(workload, meter)
        : new Cores(workload, meter, null);
  }

  /**
   * Tells a listener one schedule with the stated offsets, until it has heard enough. Stretches of
   * running that are open then are told up to the instant that it refused.
   */
  public static void narrate(
      Workload workload, long seed, Meter meter, ScheduleTracer.Listener listener) {
    var machine = new Cores(workload, meter, new Narrator(workload, listener));
    var schedule = new Schedule(machine, seed, workload.offsets(), Integer.MAX_VALUE, meter);
    String remedy = "ask for a shorter schedule";
    try {
      while (machine.now < Workload.FOREVER / 2) {
        schedule.runWindow((long) LONGEST_STEP);
      }
      throw new InputException("the schedule is too long for the clock of 2^61 ticks", remedy);
    } catch (Meter.Exhausted e) {
      throw new InputException(e.reason(), remedy + ", or abort late jobs");
    } catch (Narrator.Stopped expected) {
      // The listener has heard enough.
    }
  }

  /** Runs on for a whole number of ticks, and shows the outcomes of each window to a reader. */
  public void run(double ticks, Consumer<Outcomes> reader) {
    for (double left = ticks; left > 0; ) {
      left -= (double) runWindow((long) Math.min(left, LONGEST_STEP));
      reader.accept(machine.outcomes);
      if (machine.now > LATEST) {
        turnBack(machine.now);
      }
    }
  }

  /**
   * Shows the aborted jobs that still wait to a reader, and returns each task's number of pending
   * jobs that have missed their deadline.
   */
  public long[] settle(Consumer<Outcomes> reader) {
    machine.outcomes.clear(machine.jobs.capacity());
    backlog.sweep();
    reader.accept(machine.outcomes);
    return backlog.overdue();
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
    long start = machine.now;
    long first = Long.MAX_VALUE;
    for (TaskStream stream : streams) {
      first = Math.min(first, stream.earliestRelease());
    }
    long end = Math.min(start + limit, first + workload.window);
    arrivals.count = 0;
    for (TaskStream stream : streams) {
      stream.release(end, arrivals);
    }
    if (machine.jobs.reserve(arrivals.count)) {
      machine.reserve(machine.jobs.capacity());
    }
    machine.outcomes.clear(machine.jobs.capacity());
    machine.run(arrivals, order.of(arrivals, first, end), end);
    backlog.limit();
    meter.spend(
        WINDOW_WORK + WINDOW_WORK_PER_TASK * streams.length + workload.jobWork * arrivals.count);
    elapsed += (double) (end - start);
    return end - start;
  }

  private void turnBack(long ticks) {
    meter.spend(3.0 * machine.jobs.capacity());
    machine.turnBack(ticks);
    for (TaskStream stream : streams) {
      stream.turnBack(ticks);
    }
  }
}
