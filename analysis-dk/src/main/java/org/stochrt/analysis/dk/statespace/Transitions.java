package org.stochrt.analysis.dk.statespace;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.Work;
import org.stochrt.model.rules.Platform;

/**
 * Runs the scheduler from a state, on every outcome of what is drawn there, to the next draw.
 * Unless the policy can see an execution time, that is drawn only as its job starts.
 */
final class Transitions {
  /** Sees what happens on the way. */
  interface Observer {
    /** Sees a job end after {@code response} ticks, or be aborted. */
    default void ended(
        int task, long response, boolean late, boolean aborted, double probability) {}

    /** Sees outcomes of the objective, as a {@link Tracker.Sink} does. */
    default void watched(long shortest, long longest, boolean lost, double probability) {}

    /** Sees a state whose jobs are all about to be dropped, because one is too late. */
    default void cut(State state, double probability) {}

    /** Sees the state that an outcome leads to. It is valid only during the call. */
    default void reached(State next, double probability) {}
  }

  private static final long NEVER = Ranking.Dynamic.NEVER;

  private final List<Task> tasks;
  private final Release[][] releases;
  private final PossibleTimes[] firstModes;
  private final int[][] successors;
  private final boolean[] aborts;
  private final boolean[] sequential;
  private final boolean dynamic;
  private final boolean clairvoyant;

  /** Whether something follows from the instant at which a job of length zero ends. */
  private final boolean timesEmptyJobs;

  private final Ranking.@Nullable Stateful stateful;
  private final long turn;
  private final long maxLateness;
  private final Dispatcher dispatcher;
  private final State state;
  private final Work work;
  private Observer observer = new Observer() {};
  private double probability;
  private final Tracker.Sink sink =
      (shortest, longest, lost) -> observer.watched(shortest, longest, lost, probability);

  /** What is left of the number of the outcome, as its draws are taken off. */
  private long undrawn;

  Transitions(Subsystem system, long maxLateness, Work work) {
    this.maxLateness = maxLateness;
    this.work = work;
    tasks = system.tasks();
    state = new State(system);
    releases = tasks.stream().map(task -> Release.of(system, task)).toArray(Release[][]::new);
    firstModes = tasks.stream().map(Release::firstMode).toArray(PossibleTimes[]::new);
    successors = Platform.successors(tasks);
    aborts = state.each(task -> task.onMiss() == OnMiss.ABORT);
    sequential = state.each(Task::isSequential);
    dynamic = system.isDynamic();
    clairvoyant = system.isClairvoyant();
    timesEmptyJobs = system.tracked().isPresent() || system.clocked().size() < tasks.size();
    stateful = system.ranking() instanceof Ranking.Stateful ranking ? ranking : null;
    turn =
        system.ranking() instanceof Ranking.Dynamic ranking
            ? PolicyFault.checkedTicks(ranking.turn(), "turn")
            : NEVER;
    dispatcher = new Dispatcher(system);
  }

  /** Returns the number of outcomes of the first draw that is due, or 1 if none is. */
  long outcomes(State origin) {
    int task = origin.due();
    if (task >= 0) {
      return origin.modes[task] == State.UNSTARTED
          ? firstModes[task].size()
          : releases[task][origin.modes[task]].outcomes();
    }
    return origin.starting() < 0 ? 1 : lengths(origin.jobs[origin.starting()]).size();
  }

  private PossibleTimes lengths(Pending job) {
    return releases[job.task][job.mode].start();
  }

  /** Follows every outcome. */
  void from(State origin, Observer watcher) {
    long count = outcomes(origin);
    for (long outcome = 0; outcome < count; outcome++) {
      follow(origin, outcome, watcher);
    }
  }

  /** Follows one of the {@link #outcomes}. */
  void follow(State origin, long outcome, Observer watcher) {
    observer = watcher;
    probability = 1;
    undrawn = outcome;
    state.copy(origin);
    int task = state.due();
    if (task >= 0 && state.modes[task] == State.UNSTARTED) {
      state.modes[task] = (int) draw(firstModes[task]);
    } else if (task >= 0) {
      arrive(task, releases[task][state.modes[task]]);
    } else if (state.starting() >= 0) {
      Pending job = state.jobs[state.starting()];
      job.remaining = draw(lengths(job));
      job.mode = 0;
    }
    proceed();
  }

  private long draw(PossibleTimes outcomes) {
    int index = 0;
    if (outcomes.size() > 1) {
      index = (int) (undrawn % outcomes.size());
      undrawn /= outcomes.size();
    }
    probability *= outcomes.probability(index);
    return outcomes.value(index);
  }

  private void arrive(int task, Release release) {
    long delay = draw(release.jitter());
    long execution = draw(release.execution());
    long period = draw(release.period());
    state.untilRelease[task] = state.triggered[task] ? state.untilRelease[task] - 1 : period;
    state.tracker.released(task, sink);
    long earliest = sequential[task] && execution > 0 ? lastRelease(task) : 0;
    Pending job = state.append();
    job.task = task;
    job.elapsed = 0;
    job.deadline = tasks.get(task).deadline().orElse(period);
    job.delay = Math.max(earliest, delay);
    job.remaining = clairvoyant ? execution : 0;
    job.mode = clairvoyant || execution == 0 ? 0 : state.modes[task];
    job.empty = execution == 0;
    job.executed = 0;
    job.inTurn = 0;
    job.released = false;
    job.running = false;
    job.started = false;
    state.modes[task] = (int) draw(release.next());
    boolean aborted = aborts[task] && job.delay > job.deadline;
    if (!timesEmptyJobs && (job.empty || (aborted && !sequential[task]))) {
      // Its fate is known, and affects no other.
      job.elapsed = job.delay;
      end(state.size - 1, aborted);
    }
  }

  /** Returns the time until each job of a task has been released or aborted. */
  private long lastRelease(int task) {
    long time = 0;
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      if (job.task == task && !job.empty) {
        time = Math.max(time, Math.min(-job.age(), aborts[task] ? job.timeToDeadline() : NEVER));
      }
    }
    return time;
  }

  private void proceed() {
    charge();
    while (state.due() < 0) {
      charge();
      if (timesEmptyJobs && finishEmptyJob()) {
        continue;
      }
      admit();
      abortLateJobs();
      endTurns();
      if (!dynamic || state.untilDecision == 0) {
        decide();
      }
      if (state.starting() >= 0) {
        break;
      }
      advance(nextEvent());
      abortLateJobs();
    }
    cutIfTooLate();
    forget();
    observer.reached(state, probability);
  }

  private void decide() {
    dispatcher.decide(state);
    long untilDecision = state.untilDecision;
    for (int j = state.size - 1; j >= 0; j--) {
      Pending job = state.jobs[j];
      if (job.isDropped()) {
        end(j, true);
      } else if (job.running && !job.started && state.tracker instanceof ChainTracker) {
        job.started = true;
        state.tracker.started(job, sink);
      }
    }
    state.untilDecision = untilDecision;
  }

  private void cutIfTooLate() {
    for (int j = 0; j < state.size; j++) {
      if (-state.jobs[j].timeToDeadline() > maxLateness) {
        observer.cut(state, probability);
        while (state.size > 0) {
          end(state.size - 1, true);
        }
      }
    }
  }

  private void charge() {
    work.charge(eventWork(state.size, aborts.length));
  }

  /** Returns the work of one event. A step has one at least. */
  static double eventWork(int jobs, int tasks) {
    return ExactCost.EVENT.once()
        + ExactCost.EVENT_JOB.times(jobs)
        + ExactCost.EVENT_TASK.times(tasks);
  }

  /** Returns the first job whose delay is just over, by task and then by nominal release, or -1. */
  private int firstDue(boolean empty) {
    int first = -1;
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      if (!job.released
          && job.empty == empty
          && job.age() == 0
          && (first < 0 || job.task < state.jobs[first].task)) {
        first = j;
      }
    }
    return first;
  }

  private boolean finishEmptyJob() {
    int first = firstDue(true);
    if (first >= 0) {
      state.tracker.started(state.jobs[first], sink);
      end(first, false);
    }
    return first >= 0;
  }

  private void admit() {
    for (int first = firstDue(false); first >= 0; first = firstDue(false)) {
      state.jobs[first].released = true;
      state.moveToBack(first);
      state.untilDecision = 0;
    }
  }

  private void abortLateJobs() {
    for (int j = state.size - 1; j >= 0; j--) {
      Pending job = state.jobs[j];
      if (aborts[job.task] && (job.released || job.age() < 0) && job.timeToDeadline() == 0) {
        end(j, true);
      }
    }
  }

  private void end(int index, boolean aborted) {
    Pending job = state.jobs[index];
    observer.ended(
        job.task, job.elapsed, aborted || job.timeToDeadline() < 0, aborted, probability);
    state.tracker.ended(state, job, aborted, sink);
    for (int i = 0; !aborted && i < successors[job.task].length; i++) {
      state.untilRelease[successors[job.task][i]]++;
    }
    state.untilDecision = job.released ? 0 : state.untilDecision;
    state.remove(index);
  }

  private void endTurns() {
    int j = 0;
    for (int seen = 0; turn != NEVER && seen < state.size; seen++) {
      if (state.jobs[j].inTurn == turn) {
        state.jobs[j].inTurn = 0;
        state.moveToBack(j);
        state.untilDecision = 0;
      } else {
        j++;
      }
    }
  }

  private long nextEvent() {
    long time = dynamic ? state.untilDecision : NEVER;
    for (int i = 0; i < aborts.length; i++) {
      time = Math.min(time, state.triggered[i] ? NEVER : state.untilRelease[i]);
    }
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      time = Math.min(time, job.released ? NEVER : -job.age());
      time = Math.min(time, aborts[job.task] ? job.timeToDeadline() : NEVER);
      time = Math.min(time, job.running ? Math.min(job.remaining, turn - job.inTurn) : NEVER);
    }
    return time;
  }

  private void advance(long time) {
    for (int i = 0; i < aborts.length; i++) {
      state.untilRelease[i] -= state.triggered[i] ? 0 : time;
    }
    if (dynamic && state.untilDecision != NEVER) {
      state.untilDecision -= time;
    }
    state.tracker.passed(time, sink);
    if (stateful != null) {
      stateful.passed(state.policy, time);
    }
    for (int j = 0; j < state.size; j++) {
      state.jobs[j].elapsed += time;
    }
    for (int j = state.size - 1; j >= 0; j--) {
      Pending job = state.jobs[j];
      if (job.running) {
        if (stateful != null) {
          stateful.ran(state.policy, job.task(), time);
        }
        job.remaining -= time;
        job.executed += time;
        job.inTurn += turn == NEVER ? 0 : time;
        if (job.remaining == 0) {
          end(j, false);
        }
      }
    }
  }

  /**
   * Merges states that the policy cannot tell apart. Under fixed ranks a running job is the
   * earliest of its rank anyway. Unless the policy sees it, it does not matter by how much a job is
   * too long for its deadline.
   */
  private void forget() {
    for (int j = 0; j < state.size && !clairvoyant; j++) {
      Pending job = state.jobs[j];
      job.running &= dynamic || !dispatcher.isPreemptible(job) || !job.isDrawn();
      if (aborts[job.task]) {
        job.remaining = Math.min(job.remaining, job.timeToDeadline() + 1);
      }
    }
  }
}
