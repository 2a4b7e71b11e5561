package org.stochrt.analysis.dk.periodic;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.Timeline.Subject;
import org.stochrt.model.Work;

/** Follows a workload through time, with execution times that the caller supplies. */
public final class SamplePath {
  /** The state of a chain that has not been looked at. */
  public static final int UNKNOWN = -1;

  private final Timeline timeline;
  private final LevelWorkload workload;
  private final LongSupplier[] executions;
  private final int[] states;
  private final long[] mostWork;
  private final boolean[] inBacklog;
  private final Work work;
  private final double walkWork;

  /** Creates a path on which task i takes its execution times from {@code executions[i]}. */
  public SamplePath(Timeline timeline, LongSupplier[] executions, Work work) {
    this(timeline, executions, new int[0], work);
  }

  /** Creates a path whose suppliers keep all their memory in {@code states}. */
  public SamplePath(Timeline timeline, LongSupplier[] executions, int[] states, Work work) {
    this.states = states;
    this.timeline = timeline;
    this.executions = executions;
    this.work = work;
    workload = timeline.workload();
    walkWork = ExactCost.PATH_JOB.times(workload.jobs());
    mostWork = new long[executions.length];
    Arrays.setAll(mostWork, i -> (long) workload.mostWork(i));
    inBacklog = new boolean[executions.length];
    workload.backlogTasks().forEach(i -> inBacklog[i] = true);
  }

  /** What a hyper-period does to a backlog b: it leaves max(b + X, M). */
  public record Step(long x, long m) {}

  /** Makes what follows independent of all that was drawn before. */
  public void restart() {
    Arrays.fill(states, UNKNOWN);
  }

  /** Draws one hyper-period. */
  public Step step() {
    work.charge(walkWork);
    long demand = 0;
    long idleAt = 0;
    for (int k = 0; k < timeline.size(); k++) {
      long arriving = arriving(k);
      demand += arriving;
      idleAt = Math.max(idleAt, timeline.time(k)) + arriving;
    }
    long length = workload.hyperPeriod();
    return new Step(demand - length, Math.max(0, idleAt - length));
  }

  private long arriving(int instant) {
    long demand = 0;
    for (int task : timeline.released(instant)) {
      demand += inBacklog[task] ? draw(task) : 0;
    }
    return demand;
  }

  private long draw(int task) {
    return Math.min(executions[task].getAsLong(), mostWork[task]);
  }

  /**
   * Returns the response times of some jobs, given the backlog as the hyper-period starts. A job
   * that is still unfinished {@code horizon} ticks after its release gets some longer time.
   */
  public long[] responses(long backlog, List<Subject> subjects, long horizon) {
    work.charge(walkWork);
    long[] responses = new long[subjects.size()];
    long idleAt = backlog;
    int k = 0;
    int[] atStart = new int[states.length];
    for (int j = 0; j < responses.length; j++) {
      for (; k < subjects.get(j).start(); k++) {
        idleAt = Math.max(idleAt, timeline.time(k)) + arriving(k);
      }
      // Each job has a future of its own, after which the backlog goes on from where it was.
      System.arraycopy(states, 0, atStart, 0, states.length);
      responses[j] = response(idleAt, subjects.get(j), horizon);
      System.arraycopy(atStart, 0, states, 0, states.length);
    }
    return responses;
  }

  private long response(long idleAt, Subject job, long horizon) {
    // A chain must come to this job through the earlier ones of its task.
    boolean inTurn = states.length > 0;
    long own = inTurn ? 0 : executions[job.task()].getAsLong();
    if (own == 0 && !inTurn) {
      return 0;
    }
    long finish = idleAt;
    long k = job.start();
    for (; timeline.time(k) <= job.release(); k++) {
      finish = Math.max(finish, timeline.time(k)) + outranking(k, job);
    }
    own = inTurn ? executions[job.task()].getAsLong() : own;
    if (own == 0) {
      return 0;
    }
    finish += own;
    for (; timeline.time(k) < finish && finish - job.release() <= horizon; k++) {
      finish += outranking(k, job);
    }
    return finish - job.release();
  }

  private long outranking(long instant, Subject job) {
    long demand = 0;
    long time = timeline.time(instant);
    int[] tasks = timeline.released(instant);
    work.charge(ExactCost.PATH_JOB.times(tasks.length));
    for (int task : tasks) {
      demand += workload.outranks(task, time, job.task(), job.release()) ? draw(task) : 0;
    }
    return demand;
  }
}
