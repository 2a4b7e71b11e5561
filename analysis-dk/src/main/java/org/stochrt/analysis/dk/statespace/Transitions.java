package org.stochrt.analysis.dk.statespace;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Discrete;

/**
 * Runs the scheduler from a state, on every outcome of what is drawn there, to the next draw. A
 * policy with fixed ranks cannot see an execution time, so that is drawn only as its job starts.
 */
final class Transitions {
  /** Sees what happens on the way. */
  interface Observer {
    /** Sees a job end after {@code response} ticks, or be aborted. */
    default void ended(
        int task, long response, boolean late, boolean aborted, double probability) {}

    /** Sees a state whose jobs are all about to be dropped, because one is too late. */
    default void cut(State state, double probability) {}

    /** Sees the state that an outcome leads to. It is valid only during the call. */
    default void reached(State next, double probability) {}
  }

  private static final long NEVER = Ranking.Dynamic.NEVER;

  private record Release(
      PossibleTimes period, PossibleTimes execution, PossibleTimes jitter, PossibleTimes start) {}

  private final List<Task> tasks;
  private final List<Release> releases;
  private final boolean[] aborts;
  private final boolean dynamic;
  private final long turn;
  private final long maxLateness;
  private final Dispatcher dispatcher;
  private final State state;
  private final Work work;
  private Observer observer = new Observer() {};
  private double probability;

  Transitions(Subsystem system, long maxLateness, Work work) {
    this.maxLateness = maxLateness;
    this.work = work;
    tasks = system.tasks();
    releases = tasks.stream().map(task -> release(system, task)).toList();
    aborts = new boolean[tasks.size()];
    IntStream.range(0, tasks.size())
        .forEach(i -> aborts[i] = tasks.get(i).onMiss() == OnMiss.ABORT);
    dynamic = system.isDynamic();
    turn = system.ranking() instanceof Ranking.Dynamic ranking ? ranking.turn() : NEVER;
    if (turn < 1) {
      throw new IllegalStateException("the policy's turn is " + turn + ", not 1 or more");
    }
    dispatcher = new Dispatcher(system);
    state = new State(system);
  }

  private static Release release(Subsystem system, Task task) {
    var execution = new PossibleTimes(task.execution(), system.executionCap(task));
    return new Release(
        new PossibleTimes(task.period(), Timebase.MAX_TICKS),
        system.isDynamic() ? execution : execution.sign(),
        new PossibleTimes(task.jitter().orElse(Discrete.of(0)), Subsystem.jitterCap(task)),
        execution.positive());
  }

  /** Returns the number of outcomes of the first draw that is due, or 1 if none is. */
  long outcomes(State origin) {
    if (origin.due() >= 0) {
      Release release = releases.get(origin.due());
      return LongMath.saturatedMultiply(
          (long) release.period.size() * release.execution.size(), release.jitter.size());
    }
    return origin.starting() < 0
        ? 1
        : releases.get(origin.jobs[origin.starting()].task).start.size();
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
    state.copy(origin);
    int task = state.due();
    if (task >= 0) {
      Release release = releases.get(task);
      long rest = outcome / release.jitter.size();
      arrive(
          task,
          draw(release.period, rest / release.execution.size()),
          draw(release.execution, rest % release.execution.size()),
          draw(release.jitter, outcome % release.jitter.size()));
    } else if (state.starting() >= 0) {
      Pending job = state.jobs[state.starting()];
      job.remaining = draw(releases.get(job.task).start, outcome);
    }
    proceed();
  }

  private long draw(PossibleTimes outcomes, long index) {
    probability *= outcomes.probability((int) index);
    return outcomes.value((int) index);
  }

  private void arrive(int task, long period, long execution, long delay) {
    state.untilRelease[task] = period;
    long deadline = tasks.get(task).deadline().orElse(period);
    if (execution == 0 || (aborts[task] && delay > deadline)) {
      observer.ended(task, delay, delay > deadline, aborts[task] && delay > deadline, probability);
      return;
    }
    Pending job = state.append();
    job.task = task;
    job.elapsed = 0;
    job.deadline = deadline;
    job.delay = delay;
    job.remaining = dynamic ? execution : 0;
    job.executed = 0;
    job.inTurn = 0;
    job.released = false;
    job.running = false;
  }

  private void proceed() {
    charge();
    while (state.due() < 0) {
      charge();
      admit();
      abortLateJobs();
      endTurns();
      if (!dynamic || state.untilDecision == 0) {
        dispatcher.decide(state);
      }
      if (state.starting() >= 0) {
        break;
      }
      advance(nextEvent());
      abortLateJobs();
    }
    cutIfTooLate();
    if (!dynamic) {
      forget();
    }
    observer.reached(state, probability);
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

  /** Releases the jobs whose delay is over: by task, and then by nominal release. */
  private void admit() {
    while (true) {
      int first = -1;
      for (int j = 0; j < state.size; j++) {
        Pending job = state.jobs[j];
        if (!job.released && job.age() == 0 && (first < 0 || job.task < state.jobs[first].task)) {
          first = j;
        }
      }
      if (first < 0) {
        return;
      }
      state.jobs[first].released = true;
      state.moveToBack(first);
      state.untilDecision = 0;
    }
  }

  private void abortLateJobs() {
    for (int j = state.size - 1; j >= 0; j--) {
      Pending job = state.jobs[j];
      if (aborts[job.task] && job.released && job.timeToDeadline() == 0) {
        end(j, true);
      }
    }
  }

  private void end(int index, boolean aborted) {
    Pending job = state.jobs[index];
    observer.ended(
        job.task, job.elapsed, aborted || job.timeToDeadline() < 0, aborted, probability);
    state.remove(index);
    state.untilDecision = 0;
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
    for (long until : state.untilRelease) {
      time = Math.min(time, until);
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
      state.untilRelease[i] -= time;
    }
    if (dynamic && state.untilDecision != NEVER) {
      state.untilDecision -= time;
    }
    for (int j = state.size - 1; j >= 0; j--) {
      Pending job = state.jobs[j];
      job.elapsed += time;
      if (job.running) {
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
   * Merges states that fixed ranks cannot tell apart. A running job is the earliest of its rank
   * anyway, and it does not matter by how much a job is too long for its deadline.
   */
  private void forget() {
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      job.running &= !dispatcher.isPreemptible(job) || !job.isDrawn();
      if (aborts[job.task]) {
        job.remaining = Math.min(job.remaining, job.timeToDeadline() + 1);
      }
    }
  }
}
