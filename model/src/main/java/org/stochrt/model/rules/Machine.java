package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.model.Work;
import org.stochrt.model.rules.ActiveJob.Phase;

/**
 * Runs the jobs of a {@link Platform}, event by event. Its {@link #step()} is all that the general
 * simulator and the state space know of the scheduling rules.
 *
 * <p>At one instant, jobs take their steps that need no time, then late jobs are aborted, then jobs
 * are released, and then each processor decides. Within each of these, the task listed first goes
 * first. Whatever is left to do shows in the state, so a step that its {@link Environment} pauses
 * can simply be made again.
 */
public final class Machine {
  /** A time that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** The most jobs that may be pending at once. */
  public static final int MAX_PENDING = 1 << 19;

  /** Times further back are held here, so that no difference of two overflows. */
  public static final long DISTANT_PAST = -(1L << 61);

  private static final long FIRST = -1;

  final Dispatcher[] processors;
  final TaskJobs[] tasks;
  final DataFlow[] flows;
  final int stages;
  final @Nullable MachineEvents events;

  /** The first of the jobs that have a core. */
  @Nullable ActiveJob running;

  long now;
  int size;

  /** The jobs that policies were shown, as a measure of work. */
  long ranked;

  final JobQueue stepping = new JobQueue();
  final JobQueue due = new JobQueue();
  final JobQueue alarms = new JobQueue();

  /** No watched job has an earlier deadline. It is made exact only when the clock gets there. */
  private long nextDeadline = NEVER;

  private final Environment environment;

  /** The first of the processors that have events of their own. */
  private final @Nullable Dispatcher timed;

  /** Starts with no job, at some time, and follows the data of some chains. */
  public Machine(
      Platform platform,
      Environment environment,
      List<DataFlow> flows,
      @Nullable MachineEvents events,
      long start) {
    this.environment = environment;
    this.events = events;
    this.flows = flows.toArray(DataFlow[]::new);
    now = start;
    processors =
        platform.units.stream()
            .map(unit -> new Dispatcher(this, unit, platform.isClairvoyant()))
            .toArray(Dispatcher[]::new);
    IntStream.range(0, processors.length)
        .boxed()
        .filter(i -> platform.units.get(i).host() >= 0)
        .sorted(Comparator.comparingLong(i -> platform.units.get(i).stated().priority()))
        .forEach(i -> processors[platform.units.get(i).host()].lendTo(processors[i]));
    tasks = new TaskJobs[platform.placed.length];
    Arrays.setAll(
        tasks,
        i -> new TaskJobs(this, processors[platform.placed[i].processor], platform.placed[i], i));

    for (TaskJobs own : tasks) {
      if (own.placed.locks.length > 0 && own.processor.locks == null) {
        own.processor.locks =
            new Locks(
                this,
                platform,
                platform.units.get(own.placed.processor).set().orElseThrow().ranking());
      }
      if (own.placed.task.reservation().isPresent() && own.processor.servers == null) {
        own.processor.reranks = true;
        own.processor.servers =
            new Servers(
                Arrays.stream(tasks)
                    .filter(
                        other ->
                            other.processor.equals(own.processor)
                                && other.placed.task.reservation().isPresent())
                    .toList());
      }
      own.flows = flows.stream().filter(flow -> flow.passes(own.place)).toArray(DataFlow[]::new);
    }
    Dispatcher later = null;
    for (int i = processors.length - 1; i >= 0; i--) {
      if (processors[i].isTimed()) {
        processors[i].next = later;
        later = processors[i];
      }
    }
    timed = later;
    int total = 0;
    for (DataFlow flow : flows) {
      total = flow.placeStamps(total);
    }
    stages = total;
  }

  /**
   * Sets when a frame of each processor's windows starts, from the times that follow the tasks'
   * own, if there are any.
   */
  public void startFrames(long[] firstReleases) {
    for (int i = tasks.length; i < firstReleases.length; i++) {
      processors[i - tasks.length].startFrame(firstReleases[i]);
    }
  }

  /** Returns the signal that ends a schedule with more than {@link #MAX_PENDING} jobs. */
  public static Work.Exhausted tooManyPending() {
    return new Work.Exhausted("more than " + MAX_PENDING + " jobs are pending at once");
  }

  /** Returns the time. */
  public long now() {
    return now;
  }

  /** Returns the number of jobs that have not ended. */
  public int size() {
    return size;
  }

  /** Returns how many jobs policies were shown since the last call. */
  public long takeRanked() {
    long count = ranked;
    ranked = 0;
    return count;
  }

  /** Visits a task's jobs that have not ended, oldest first. */
  public void forEach(int task, Consumer<ActiveJob> visitor) {
    for (ActiveJob job = tasks[task].oldest; job != null; job = job.newer) {
      visitor.accept(job);
    }
  }

  /** Returns all jobs that have not ended, task by task. */
  public List<ActiveJob> jobs() {
    List<ActiveJob> all = new ArrayList<>(size);
    for (int task = 0; task < tasks.length; task++) {
      forEach(task, all::add);
    }
    return all;
  }

  /**
   * Completes this instant, moves on to the next event, and ends what ends then. It returns false
   * if it was paused on the way.
   */
  public boolean step() {
    do {
      if (!settle() || !environment.releaseDue() || !admitDue()) {
        return false;
      }
    } while (!decide());
    return advance() && settle();
  }

  /**
   * Lets the processors decide, and returns whether that has left nothing else to do at this
   * instant.
   */
  private boolean decide() {
    int before = size;
    for (Dispatcher processor : processors) {
      if (processor.undecided && processor.host == null && isSettled()) {
        processor.decide();
      }
    }
    return size == before && isSettled();
  }

  boolean isSettled() {
    return stepping.isEmpty() && due.isEmpty();
  }

  /** Takes the steps that need no time, and then aborts the jobs that are late. */
  private boolean settle() {
    while (true) {
      while (!stepping.isEmpty()) {
        if (!takeSteps(stepping.removeFirst())) {
          return false;
        }
      }
      if (nextDeadline > now) {
        return true;
      }
      for (ActiveJob job = firstToExpire();
          job != null && job.deadline <= now;
          job = firstToExpire()) {
        abort(job);
      }
    }
  }

  /** Returns the watched job with the earliest deadline, and notes that. */
  private @Nullable ActiveJob firstToExpire() {
    ActiveJob first = null;
    nextDeadline = NEVER;
    for (Dispatcher processor : processors) {
      long deadline = processor.deadlines.firstKey();
      if (deadline < nextDeadline
          || (first != null
              && deadline == nextDeadline
              && processor.deadlines.get(0).precedes(first))) {
        nextDeadline = deadline;
        first = processor.deadlines.get(0);
      }
    }
    return first;
  }

  /**
   * Starts a job at its nominal release, for the caller to give it its times and to {@link
   * #release} it.
   */
  public ActiveJob create(int task) {
    if (++size > MAX_PENDING) {
      throw tooManyPending();
    }
    ActiveJob job = tasks[task].add(stages);
    job.nominal = now;
    return job;
  }

  /**
   * Releases a job that was just created by its clock, now or after its jitter. It returns false to
   * pause.
   */
  public boolean release(ActiveJob job, long release, long deadline) {
    job.release =
        job.own.sequential && !job.isEmpty() ? Math.max(release, lastRelease(job)) : release;
    job.deadline = deadline;
    announce(job);
    job.phase = job.release > now ? Phase.DELAYED : Phase.DUE;
    if (job.phase == Phase.DUE && due.isEmpty()) {
      return admit(job) && settle();
    }
    file(job);
    return true;
  }

  /**
   * Returns the time by which each earlier job of a sequential task has been released or aborted.
   */
  private long lastRelease(ActiveJob next) {
    long time = now;
    for (ActiveJob job = next.older; job != null && !job.isPending(); job = job.older) {
      boolean aborted = job.own.aborts && job.deadline < job.release;
      if (!job.isEmpty()) {
        time = Math.max(time, aborted ? job.deadline : job.release);
        if (!aborted || job.deadline < now) {
          break;
        }
      }
    }
    return time;
  }

  /** Puts a job that is not released yet where it will be found. */
  void file(ActiveJob job) {
    if (job.phase == Phase.DUE) {
      due.add(job, job.task);
    } else {
      job.wakes = job.release;
      alarms.add(job, job.wakes);
    }
  }

  private void announce(ActiveJob job) {
    for (DataFlow flow : job.own.flows) {
      flow.released(job.task, job.number, job.stamps, now);
    }
  }

  private ActiveJob trigger(int task, ActiveJob source) {
    ActiveJob job = create(task);
    job.release = now;
    job.deadline = now + job.own.deadline;
    job.phase = Phase.DUE;
    due.add(job, task);
    environment.triggered(job, source);
    return job;
  }

  private boolean admitDue() {
    while (!due.isEmpty()) {
      ActiveJob job = due.get(0);
      if (job.own.triggered) {
        if (!environment.prepare(job)) {
          return false;
        }
        job.own.released();
        announce(job);
      }
      if (!admit(due.removeFirst()) || !settle()) {
        return false;
      }
    }
    return true;
  }

  private boolean admit(ActiveJob job) {
    TaskJobs own = job.own;
    if (events != null) {
      events.released(job);
    }
    if (own.aborts && job.deadline < now) {
      close(job, Environment.Ending.ABORTED);
      return true;
    }
    if (own.pending >= own.maxPending) {
      close(job, Environment.Ending.DROPPED);
      return true;
    }
    if (own.unstarted >= own.keepLast) {
      end(requireNonNull(own.first(other -> !other.started)), Environment.Ending.DROPPED);
    }
    if (own.readsAtRelease) {
      read(job);
    }
    if (job.isEmpty()) {
      close(job, Environment.Ending.FINISHED);
      return true;
    }
    boolean queued = own.sequential && own.pending > 0;
    job.phase = queued ? Phase.QUEUED : Phase.STEPPING;
    job.woke = !queued;
    enter(job);
    if (queued || job.expiry == now) {
      watch(job);
    }
    return queued || takeSteps(job);
  }

  /** Counts a job among the pending ones. */
  void enter(ActiveJob job) {
    job.own.pending++;
    job.own.unstarted += job.started ? 0 : 1;
    job.expiry = job.own.aborts ? job.deadline : NEVER;
    job.watched = false;
    job.own.processor.admit(job);
  }

  /** Makes sure that a job is aborted on time, even if it is not running then. */
  void watch(ActiveJob job) {
    if (job.own.aborts && !job.watched) {
      job.watched = true;
      job.own.processor.deadlines.add(job, job.deadline);
      nextDeadline = Math.min(nextDeadline, job.deadline);
    }
  }

  void link(ActiveJob job) {
    job.previousRunning = null;
    job.nextRunning = running;
    if (running != null) {
      running.previousRunning = job;
    }
    running = job;
  }

  void unlink(ActiveJob job) {
    if (job.previousRunning == null) {
      running = job.nextRunning;
    } else {
      job.previousRunning.nextRunning = job.nextRunning;
    }
    if (job.nextRunning != null) {
      job.nextRunning.previousRunning = job.previousRunning;
    }
  }

  /** Has a job that is in no queue take its next steps in this instant. */
  void proceed(ActiveJob job) {
    job.phase = Phase.STEPPING;
    stepping.add(job, job.task);
  }

  void pause(ActiveJob job) {
    job.phase = Phase.PAUSED;
    stepping.add(job, FIRST);
  }

  /** Lets a job that waits at an empty section look again. */
  void retry(ActiveJob job) {
    if (job.isRunning()) {
      requireNonNull(job.own.processor.locks).passing.remove(job);
    } else {
      job.own.processor.withdraw(job);
    }
    proceed(job);
  }

  /** Takes a job's steps until it needs a core, sleeps or ends. It returns false to pause. */
  private boolean takeSteps(ActiveJob job) {
    if (job.own.processor.serial && !job.equals(job.own.processor.owner)) {
      job.own.processor.ready(job, Program.END);
      return true;
    }
    job.phase = Phase.STEPPING;
    for (; job.step < job.ops.length; job.step++) {
      Program.Op op = job.ops[job.step];
      boolean goesOn =
          switch (op.kind) {
            case RUN -> isDrawn(job, op) && run(job, op);
            case WAIT -> hasLocks(job, op) && isDrawn(job, op) && waitFor(job, op);
            case JOIN -> hasLocks(job, op) && join(job, op);
            case SIGNAL -> signal(job, op);
            case UNLOCK -> unlock(job, op);
            case LOCK -> true;
            case YIELD -> offerCore(job);
          };
      if (!goesOn) {
        return job.phase != Phase.PAUSED;
      }
    }
    end(job, Environment.Ending.FINISHED);
    return true;
  }

  private boolean isDrawn(ActiveJob job, Program.Op op) {
    if (op.slot != Program.NONE && job.times[op.slot] < 0) {
      long time = environment.draw(job, op.slot, job.times[op.slot], false);
      if (time == Environment.PAUSE) {
        pause(job);
        return false;
      }
      job.times[op.slot] = time;
    }
    return true;
  }

  private static boolean run(ActiveJob job, Program.Op op) {
    if (op.slot != Program.NONE) {
      job.left = job.times[op.slot];
      job.times[op.slot] = 0;
    }
    if (job.left == 0) {
      return true;
    }
    job.own.processor.ready(job, op);
    return false;
  }

  /**
   * A lock is taken only on the core, so a job that would sleep with a new one competes for that
   * first.
   */
  private static boolean hasLocks(ActiveJob job, Program.Op op) {
    Locks locks = job.own.processor.locks;
    if (locks == null || locks.holdsAll(job, op)) {
      return true;
    }
    job.own.processor.ready(job, op);
    return false;
  }

  private boolean waitFor(ActiveJob job, Program.Op op) {
    job.wakes = now + job.times[op.slot];
    job.times[op.slot] = 0;
    job.yields = true;
    if (job.wakes == now) {
      return true;
    }
    alarms.add(job, job.wakes);
    return sleep(job, Phase.SLEEPING);
  }

  private boolean join(ActiveJob job, Program.Op op) {
    job.yields = true;
    if (job.times[op.slot] < 0) {
      end(job, Environment.Ending.ABORTED);
      return false;
    }
    return job.times[op.slot] == 0 || sleep(job, Phase.JOINING);
  }

  private boolean sleep(ActiveJob job, Phase phase) {
    start(job);
    watch(job);
    job.own.processor.withdraw(job);
    job.phase = phase;
    job.resumed = false;
    job.inTurn = 0;
    job.position = Dispatcher.UNPLACED;
    if (events != null) {
      events.slept(job);
    }
    return false;
  }

  private void wake(ActiveJob job) {
    if (events != null) {
      events.stopped(job);
    }
    job.woke = true;
    job.step++;
    proceed(job);
  }

  private boolean signal(ActiveJob job, Program.Op op) {
    start(job);
    read(job);
    // A task that can affect none of the platform's is left out.
    if (op.target != Program.NONE) {
      ActiveJob target = trigger(op.target, job);
      for (DataFlow flow : job.own.flows) {
        flow.send(job.task, job.stamps, target.task, target.stamps);
      }
      if (op.slot != Program.NONE) {
        job.times[op.slot] += job.times[op.slot] < 0 ? 0 : 1;
        target.joiner = job;
        target.joinerNumber = job.number;
        target.joinSlot = op.slot;
      }
      if (events != null) {
        events.signalled(job, target);
      }
    }
    return true;
  }

  private static boolean unlock(ActiveJob job, Program.Op op) {
    Locks locks = requireNonNull(job.own.processor.locks);
    if (locks.holders[op.target] == null || job.equals(locks.holders[op.target])) {
      locks.free(job, op.target);
      return true;
    }
    locks.passing.add(job);
    job.own.processor.ready(job, op);
    return false;
  }

  private static boolean offerCore(ActiveJob job) {
    job.yields = true;
    return true;
  }

  private static void start(ActiveJob job) {
    job.own.unstarted -= job.started ? 0 : 1;
    job.started = true;
  }

  private void read(ActiveJob job) {
    for (DataFlow flow : job.own.flows) {
      flow.read(job.task, job.number, job.stamps, now);
    }
  }

  /** Ends a job that will never finish, wherever it stands. */
  public void abort(ActiveJob job) {
    switch (job.phase) {
      case DUE -> due.remove(job, job.task);
      case STEPPING -> stepping.remove(job, job.task);
      case PAUSED -> stepping.remove(job, FIRST);
      case DELAYED, SLEEPING -> alarms.remove(job, job.wakes);
      default -> {}
    }
    if (job.isPending()) {
      end(job, Environment.Ending.ABORTED);
    } else {
      close(job, Environment.Ending.ABORTED);
    }
  }

  /** Ends a pending job that no queue of steps or alarms holds. */
  private void end(ActiveJob job, Environment.Ending how) {
    TaskJobs own = job.own;
    boolean handsOn = own.sequential && job.phase != Phase.QUEUED;
    boolean asleep = job.phase == Phase.SLEEPING || job.phase == Phase.JOINING;
    boolean wakes = asleep || job.woke;
    if (events != null && asleep) {
      events.stopped(job);
    }
    own.pending--;
    own.unstarted -= job.started ? 0 : 1;
    own.processor.dismiss(job);
    if (job.watched) {
      own.processor.deadlines.remove(job, job.deadline);
    }
    close(job, how);
    if (handsOn && own.pending > 0) {
      ActiveJob next = requireNonNull(own.first(any -> true));
      // It is the task that wakes, whichever of its jobs then asks its server for the core.
      next.woke = wakes;
      proceed(next);
    }
  }

  /** Tells all whom the end of a job concerns. */
  private void close(ActiveJob job, Environment.Ending how) {
    boolean finished = how == Environment.Ending.FINISHED;
    for (DataFlow flow : job.own.flows) {
      flow.ended(job.task, job.number, job.stamps, job.deadline, finished, now);
    }
    environment.ended(job, how);
    int[] successors = job.own.placed.successors;
    for (int i = 0; finished && i < successors.length; i++) {
      if (tasks[successors[i]].arrive(job.own.placed.inputs[i])) {
        var unused = trigger(successors[i], job);
      }
    }
    size--;
    job.own.remove(job);
    ActiveJob joiner = job.joiner();
    if (joiner != null && joiner.times[job.joinSlot] > 0) {
      joiner.times[job.joinSlot] = finished ? joiner.times[job.joinSlot] - 1 : -1;
      if (joiner.phase == Phase.JOINING && joiner.ops[joiner.step].slot == job.joinSlot) {
        if (!finished) {
          abort(joiner);
        } else if (joiner.times[job.joinSlot] == 0) {
          wake(joiner);
        }
      }
    }
  }

  private boolean advance() {
    long next = Math.min(environment.nextRelease(), alarms.firstKey());
    boolean undrawn = false;
    for (ActiveJob job = running; job != null; job = job.nextRunning) {
      if (job.fresh) {
        begin(job);
      }
      undrawn |= job.left < 0;
      next =
          Math.min(
              next, Math.min(job.expiry, now + Math.min(job.left, job.op.until - job.executed)));
    }
    if (undrawn) {
      return drawRuns() && advance();
    }
    for (Dispatcher processor = timed; processor != null; processor = processor.next) {
      next = Math.min(next, processor.nextEvent());
    }
    if (nextDeadline <= next) {
      var unused = firstToExpire();
      next = Math.min(next, nextDeadline);
    }
    long ticks = next - now;
    now = next;
    for (Dispatcher processor = timed; processor != null; processor = processor.next) {
      processor.passed(ticks);
    }
    for (ActiveJob job = running; job != null; job = job.nextRunning) {
      job.left -= ticks;
      job.executed += ticks;
      job.ranUntil = now;
      if (job.left == 0 || job.executed == job.op.until) {
        job.step = job.left == 0 && job.op.until != NEVER ? job.ops.length : job.step + 1;
        proceed(job);
      }
      if (job.expiry == now) {
        watch(job);
      }
    }
    while (alarms.firstKey() == now) {
      ActiveJob job = alarms.removeFirst();
      if (job.phase == Phase.SLEEPING) {
        wake(job);
      } else {
        job.phase = Phase.DUE;
        file(job);
      }
    }
    return true;
  }

  /** Lets the last decision of an instant take effect on a job. Twice is the same as once. */
  private void begin(ActiveJob job) {
    if (!job.ran && events != null) {
      events.started(job, job.core);
    }
    job.fresh = job.own.processor.switches && !job.own.processor.charge(job);
    job.ran = true;
    job.resumed = true;
    job.yields = false;
    start(job);
    read(job);
    if (job.op.wants.length > 0) {
      requireNonNull(job.own.processor.locks).take(job);
    }
  }

  private boolean drawRuns() {
    for (Dispatcher processor : processors) {
      for (ActiveJob job : processor.running) {
        if (job != null && job.left < 0 && processor.open) {
          long time = environment.draw(job, job.op.slot, job.left, true);
          if (time == Environment.PAUSE) {
            return false;
          }
          job.left = time;
        }
      }
    }
    return true;
  }

  /**
   * Makes the writes of chains that are due, and gives up the latencies that have passed their
   * horizon.
   */
  public void reachData() {
    for (DataFlow flow : flows) {
      flow.reach(now);
    }
  }

  /** Moves every time back, so that the clock never overflows. */
  public void turnBack(long ticks) {
    now -= ticks;
    List<ActiveJob> jobs = jobs();
    for (ActiveJob job : jobs) {
      job.nominal = Math.max(DISTANT_PAST, job.nominal - ticks);
      job.release = Math.max(DISTANT_PAST, job.release - ticks);
      job.deadline = Math.max(DISTANT_PAST, job.deadline - ticks);
      job.wakes -= ticks;
      job.ranUntil = job.ranUntil == now + ticks ? now : DISTANT_PAST;
      job.expiry = job.own.aborts ? job.deadline : NEVER;
      Arrays.setAll(
          job.stamps,
          i ->
              job.stamps[i] == DataFlow.UNREAD
                  ? DataFlow.UNREAD
                  : Math.max(DISTANT_PAST, job.stamps[i] - ticks));
    }
    alarms.rekey(job -> job.wakes);
    nextDeadline = now;
    for (Dispatcher processor : processors) {
      processor.turnBack(ticks, jobs);
    }
    for (DataFlow flow : flows) {
      flow.turnBack(ticks);
    }
  }
}
