package org.stochrt.api;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * How a policy orders pending jobs: the lowest ranks run. It must be a pure function of what it is
 * shown, because analyzers call it in any order and from several threads.
 *
 * <p>The rest is the same for every policy. On equal rank a running job keeps its core; among the
 * others the earlier release wins, then the task listed first, then the earlier nominal release. A
 * job that cannot be preempted keeps its core once started. Jobs of one task compete like any
 * others, so on several cores they may run at once, unless it is {@link Task#isSequential()
 * sequential}. "Release" means the instant after jitter.
 */
public sealed interface Ranking {
  /** Returns a ranking that is fixed for each task. */
  static PerTask perTask(PerTask rank) {
    return rank;
  }

  /** Returns a ranking that is fixed for each job as it is released. */
  static PerJob perJob(PerJob rank) {
    return rank;
  }

  /** A rank that all jobs of a task share: fixed priority. */
  @FunctionalInterface
  non-sealed interface PerTask extends Ranking {
    /** Returns the rank of the task, which is never NaN. */
    double rank(Task task);
  }

  /** A rank that a job keeps from its release on. */
  @FunctionalInterface
  non-sealed interface PerJob extends Ranking {
    /**
     * Returns the rank of a job from its absolute release and deadline. Only differences of time
     * may matter: moving all jobs by the same amount must leave their order as it was.
     */
    long rank(Task task, long release, long deadline);

    /**
     * Returns whether this and another ranking put the jobs of these tasks in one order, with the
     * same ties, at any absolute time. It tells what a policy is: EDF orders like {@code (task,
     * release, deadline) -> deadline}. It tries some hundreds of jobs at times up to 2^42, the same
     * ones on every call.
     *
     * @since 1.1
     */
    default boolean ordersLike(PerJob other, List<Task> tasks) {
      return RankProbe.agree(this, other, tasks);
    }
  }

  /**
   * A rank that may change while a job waits or runs. Jobs are ranked anew at each instant when one
   * of positive length is released, finishes or is aborted, when a {@link #turn()} ends, and when
   * {@link #decideAfter} asks for it; once, after everything else that happens at that instant.
   */
  @FunctionalInterface
  non-sealed interface Dynamic extends Ranking {
    /** A length of time that never ends. */
    long NEVER = Long.MAX_VALUE;

    /** Returns the rank of a pending job now. The job is valid only during the call. */
    long rank(Job job);

    /**
     * Returns after how many ticks, 1 at least, to rank again if nothing else happens first. It is
     * asked of each running job after each decision, and the smallest answer counts.
     */
    default long decideAfter(Job running) {
      return NEVER;
    }

    /**
     * Returns how many ticks a job may run before it goes to the back of the queue, behind any job
     * released at that instant, and starts a new turn. See {@link Job#queuePosition()}.
     */
    default long turn() {
      return NEVER;
    }

    /**
     * Returns whether a new job's wait grows without end as the late jobs pile up. In an overloaded
     * set every job of positive length then misses, which is known with no run.
     *
     * @since 1.1
     */
    default boolean servesBacklogFirst() {
      return false;
    }

    /** Returns which of a job's past this ranking reads. Fewer facts mean fewer states. */
    default Set<Job.History> reads() {
      return EnumSet.allOf(Job.History.class);
    }
  }

  /**
   * A policy that sees all pending jobs at once, may keep a state, and may hold a job back, drop
   * it, or ask to be woken while it waits. It is still a pure function: all that it remembers is in
   * an array that the caller owns, copies and compares. The fewer values that takes, the smaller
   * the state space.
   *
   * @since 1.1
   */
  interface Stateful extends Dynamic {
    /**
     * Gives each pending job its rank, and updates the state. It is called when {@link Dynamic}
     * says, even with no job left, and when a {@link Contender} asked to be woken.
     *
     * @param state at least as long as {@link #start()}. The rest belongs to the caller
     * @param jobs the pending jobs, earliest release first, valid only during the call
     */
    void decide(long[] state, List<? extends Contender> jobs);

    /** Returns a new array with the state at time 0. Keep times in it relative to now. */
    default long[] start() {
      return new long[0];
    }

    /** Notes that time has passed. Two calls must have the effect of one with their sum. */
    default void passed(long[] state, long ticks) {}

    /** Notes that a job of a task ran in the time that passed, under the same rule. */
    default void ran(long[] state, Task task, long ticks) {}

    /**
     * Returns whether it never idles a core while a job is pending, and forgets the past whenever
     * none is. Analyzers can then bound the backlog of late jobs.
     */
    default boolean isWorkConserving() {
      return false;
    }

    /**
     * Returns whether it ever drops a job. If not, a miss shows that more work came than fitted.
     */
    default boolean dropsJobs() {
      return true;
    }

    /** Returns whether it reads {@link Job#remaining()}. If not, there are fewer states. */
    default boolean isClairvoyant() {
      return true;
    }

    /**
     * Returns whether the job that a decision puts first then has the one core to itself until it
     * ends, its waits included. It takes no step before that, and {@link #decide} is called once
     * for each such choice.
     *
     * @since 1.2
     */
    default boolean runsToCompletion() {
      return false;
    }

    /** Is never called, since {@link #decide} gives the ranks. */
    @Override
    default long rank(Job job) {
      throw new UnsupportedOperationException("a stateful ranking gives its ranks in decide");
    }
  }
}
