package org.stochrt.analysis.dk.statespace;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.model.Work;
import org.stochrt.model.rules.ActiveJob;
import org.stochrt.model.rules.DataFlow;
import org.stochrt.model.rules.Environment;
import org.stochrt.model.rules.Machine;
import org.stochrt.model.rules.Snapshot;

/**
 * Runs the {@link Machine} from a state, on every outcome of what is drawn there, and pauses it at
 * the next draw. A state is the paused machine, each task's time to its next release, and its
 * Markov states. Unless the policy can see a time, that is drawn only as its step starts.
 */
final class Transitions implements Environment {
  /** Sees what happens on the way. */
  interface Observer {
    /** Sees a job end after {@code response} ticks, or be aborted. */
    default void ended(
        int task, long response, boolean late, boolean aborted, double probability) {}

    /**
     * Sees the objective have one outcome of each length from {@code shortest} to {@code longest}.
     *
     * @param lost whether they are misses whatever their length
     */
    default void tracked(long shortest, long longest, boolean lost, double probability) {}

    /** Sees jobs that are all about to be dropped, because one is too late. */
    default void cut(List<ActiveJob> jobs, double probability) {}

    /** Sees that an outcome has led to a state, which {@link #write} can now pack. */
    default void reached(double probability) {}
  }

  /** The Markov state of a chain that has not started. */
  private static final int UNSTARTED = -1;

  private final List<Task> tasks;
  private final TaskDraws[] draws;
  private final boolean clairvoyant;
  private final long maxLateness;
  private final Work work;
  private final Machine machine;
  private final Snapshot snapshot;
  private final @Nullable BurstTracker burst;
  private final TimeOutcomes outcomes = new TimeOutcomes();

  /** The first task with a period. Each of its releases is a state, and they serve as a clock. */
  private final int clock;

  /** Each task's next release by its clock. */
  private final long[] releases;

  /** The Markov states of each task's next job. */
  private final int[][] modes;

  private Observer observer = new Observer() {};
  private @Nullable RandomGenerator random;

  /** Whether nothing has been drawn or observed yet on the way from the state. */
  private boolean atOrigin;

  /** Whether the way began with a release of the clock. */
  private boolean ticked;

  /** Starts at the empty state. */
  Transitions(Subsystem system, long maxLateness, Work work) {
    this.maxLateness = maxLateness;
    this.work = work;
    tasks = system.tasks();
    draws =
        IntStream.range(0, tasks.size())
            .mapToObj(task -> new TaskDraws(system, task))
            .toArray(TaskDraws[]::new);
    clairvoyant = system.platform().isClairvoyant();
    clock = tasks.indexOf(system.clocked().get(0));
    releases =
        tasks.stream()
            .mapToLong(task -> task.trigger().isPresent() ? Machine.NEVER : task.offset())
            .toArray();
    modes =
        Arrays.stream(draws)
            .map(own -> IntStream.generate(() -> UNSTARTED).limit(own.modes).toArray())
            .toArray(int[][]::new);
    burst =
        system
            .tracked()
            .filter(own -> own.objective() instanceof Burst)
            .map(
                own ->
                    new BurstTracker(
                        (Burst) own.objective(),
                        tasks.indexOf(own.task()),
                        lost -> observer.tracked(0, 0, lost, observed())))
            .orElse(null);
    List<DataFlow> flows =
        system
            .tracked()
            .filter(own -> own.objective() instanceof Chain)
            .map(
                own ->
                    new DataFlow(
                        (Chain) own.objective(),
                        tasks,
                        own.horizon(),
                        (first, last, end, answered) ->
                            observer.tracked(end - last, end - first, !answered, observed())))
            .stream()
            .toList();
    machine = new Machine(system.platform(), this, flows, null, 0);
    snapshot = new Snapshot(machine);
  }

  /** Packs the state that has been reached, and returns its number. */
  int write(StateTable table) {
    for (int task = 0; task < releases.length; task++) {
      if (releases[task] != Machine.NEVER) {
        table.put(releases[task] - machine.now());
      }
      for (int mode : modes[task]) {
        table.put(mode + 1L);
      }
    }
    if (burst != null) {
      burst.write(table);
    }
    snapshot.pack(table::put);
    return table.intern();
  }

  private void read(StateTable table, int state) {
    table.open(state);
    for (int task = 0; task < releases.length; task++) {
      releases[task] = releases[task] == Machine.NEVER ? Machine.NEVER : table.get();
      for (int i = 0; i < modes[task].length; i++) {
        modes[task][i] = (int) table.get() - 1;
      }
    }
    if (burst != null) {
      burst.read(table);
    }
    snapshot.unpack(table::get);
  }

  /**
   * Follows every outcome from a state, and returns whether that is one of the clock's releases.
   */
  boolean from(StateTable table, int state, Observer watcher) {
    random = null;
    outcomes.first();
    do {
      follow(table, state, watcher);
    } while (outcomes.next());
    return ticked;
  }

  /** Follows one outcome, with each equally likely, and returns about how many there are. */
  double walk(StateTable table, int state, Observer watcher, RandomGenerator generator) {
    random = generator;
    outcomes.first();
    follow(table, state, watcher);
    return outcomes.count();
  }

  /** Returns the jobs of the state that has been reached. */
  List<ActiveJob> jobs() {
    return machine.jobs();
  }

  private void follow(StateTable table, int state, Observer watcher) {
    observer = watcher;
    read(table, state);
    atOrigin = true;
    ticked = false;
    do {
      work.charge(eventWork(machine.size(), tasks.size()));
    } while (machine.step());
    if (maxLateness < Long.MAX_VALUE) {
      cutIfTooLate();
    }
    machine.reachData();
    observer.reached(outcomes.probability());
  }

  private void cutIfTooLate() {
    List<ActiveJob> jobs = machine.jobs();
    for (ActiveJob job : jobs) {
      if (-job.timeToDeadline() > maxLateness) {
        observer.cut(jobs, outcomes.probability());
        Lists.reverse(jobs).forEach(machine::abort);
        return;
      }
    }
  }

  /** Returns the work of one event. A step has one at least. */
  static double eventWork(int jobs, int tasks) {
    return ExactCost.EVENT.once()
        + ExactCost.EVENT_JOB.times(jobs)
        + ExactCost.EVENT_TASK.times(tasks);
  }

  private double observed() {
    atOrigin = false;
    return outcomes.probability();
  }

  private long pick(PossibleTimes times) {
    return outcomes.draw(times, random);
  }

  /**
   * Only the first draws on the way may be random, so that all that is observed has one
   * probability.
   */
  private boolean mayDraw(boolean isRandom) {
    boolean allowed = atOrigin || !isRandom;
    atOrigin &= !isRandom;
    return allowed;
  }

  @Override
  public long nextRelease() {
    return Longs.min(releases);
  }

  @Override
  public boolean releaseDue() {
    long now = machine.now();
    for (int index = 0; index < releases.length; index++) {
      if (releases[index] == now) {
        TaskDraws own = draws[index];
        if (!mayDraw(
            index == clock
                || own.period.size() > 1
                || own.jitter.size() > 1
                || own.isRandomAtRelease)) {
          return false;
        }
        ticked |= index == clock;
        Task task = tasks.get(index);
        long period = pick(own.period);
        ActiveJob job = machine.create(index);
        triggered(job, job);
        fill(job);
        releases[index] = now + period;
        if (!machine.release(job, now + pick(own.jitter), now + task.deadline().orElse(period))) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void triggered(ActiveJob job, ActiveJob source) {
    if (burst != null) {
      burst.released(job.task);
    }
  }

  @Override
  public boolean prepare(ActiveJob job) {
    if (!mayDraw(draws[job.task].isRandomAtRelease)) {
      return false;
    }
    fill(job);
    return true;
  }

  /**
   * Draws what cannot wait. A mark for the rest holds the Markov state, and whether the time is
   * known to be above 0.
   */
  private void fill(ActiveJob job) {
    TaskDraws own = draws[job.task];
    TaskDraws.Row row = own.rows.get((int) pick(own.row));
    job.shape(row.shape());
    List<TaskDraws.Slot> slots = own.shapes.get(row.shape());
    for (int i = 0; i < slots.size(); i++) {
      TaskDraws.Slot slot = slots.get(i);
      int mode = slot.mode() < 0 ? 0 : modes[job.task][slot.mode()];
      mode = mode == UNSTARTED ? (int) pick(slot.first()) : mode;
      TaskDraws.Time time = slot.byMode().get(mode);
      if (slot.column().isPresent()) {
        job.times[i] = (long) slot.column().get().at(row.place());
      } else if (time.whole().size() == 1 || (clairvoyant && job.program().isRun(i))) {
        job.times[i] = pick(time.whole());
      } else {
        // Whether a job without steps is empty counts at its release.
        job.times[i] =
            job.task().steps().isPresent() ? -1 - 2L * mode : pick(time.sign()) * (-2 - 2L * mode);
      }
      if (slot.mode() >= 0) {
        modes[job.task][slot.mode()] = (int) pick(time.next());
      }
    }
  }

  @Override
  public long draw(ActiveJob job, int slot, long mark, boolean starts) {
    boolean positive = mark % 2 == 0;
    if (positive && !starts) {
      return mark;
    }
    TaskDraws.Time time =
        draws[job.task].shapes.get(job.shape()).get(slot).byMode().get((int) ((-1 - mark) / 2));
    boolean onlySign = !positive && job.program().isRun(slot);
    PossibleTimes times = positive ? time.positive() : onlySign ? time.sign() : time.whole();
    if (!mayDraw(times.size() > 1)) {
      return PAUSE;
    }
    return onlySign ? pick(times) * (mark - 1) : pick(times);
  }

  @Override
  public void ended(ActiveJob job, Ending how) {
    boolean unfinished = how != Ending.FINISHED;
    boolean late = unfinished || job.timeToDeadline() < 0;
    observer.ended(job.task, machine.now() - job.nominal, late, unfinished, observed());
    if (burst != null) {
      burst.ended(job, late);
    }
  }
}
