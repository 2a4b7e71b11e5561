package org.stochrt.analysis.dk.diazkim;

import java.util.List;
import java.util.Optional;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.Exceedance;
import org.stochrt.analysis.dk.Histogram;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.model.arithmetic.Mass;

/** Gathers the response times of one task's jobs in one pass. */
final class Responses {
  /**
   * What a pass found for a task.
   *
   * @param miss the miss ratio on the pass's grid
   * @param error the most by which that can be off, rounding to the grid apart
   * @param worstJob no less than the highest miss probability of a job on that grid
   * @param meanBacklog at the start of a hyper-period, in ticks
   * @param backlog its distribution, in steps of the grid
   * @param curve the response times, if they were asked for
   */
  record Outcome(
      double miss,
      double error,
      double worstJob,
      double meanBacklog,
      List<Mass> backlog,
      Optional<Tail> curve) {}

  /**
   * The response times of a pass.
   *
   * @param exceedance their distribution
   * @param error its error up to the deadline
   * @param unfollowed the share of late jobs that were not followed to their end
   * @param reach the time up to which all jobs were followed
   */
  record Tail(Exceedance exceedance, double error, double unfollowed, long reach) {}

  private static final int MOST_BUCKETS = 1 << 20;
  private static final int FIRST_STRIDE = 8;
  private static final int LONGEST_STRIDE = 1 << 14;

  /** A late job is followed until this share of its miss probability, or its error, is left. */
  private static final double DEPTH = 1e-12;

  private static final long END_OF_TIME = 1L << 61;

  private final Timeline timeline;
  private final Grid grid;
  private final JointWalk walk;
  private final int task;
  private final boolean withCurve;
  private final boolean followsLate;
  private final Histogram histogram;
  private double miss;
  private double error;
  private double worstJob;
  private double curveError;
  private double unfollowed;
  private long reach = Long.MAX_VALUE;

  Responses(Timeline timeline, Grid grid, JointWalk walk, int task, boolean withCurve) {
    this.timeline = timeline;
    this.grid = grid;
    this.walk = walk;

    this.task = task;
    this.withCurve = withCurve;
    followsLate = withCurve && !timeline.workload().aborts(task);
    histogram = new Histogram(grid.step(), MOST_BUCKETS);
  }

  /**
   * Adds a job.
   *
   * @param idleAt when the backlog at the job's start is worked off
   * @param truncation what was cut from the execution times
   * @param spare the work that may go into following the job beyond its deadline
   */
  void add(Timeline.Subject job, JointMass idleAt, Truncation truncation, double spare) {
    long deadline = job.release() + timeline.workload().deadline(task);
    var progress = new Progress(job, idleAt);
    double late = 0;
    while (progress.isOpen() && progress.time() < deadline) {
      progress.advance(deadline);
      late += followsLate ? 0 : progress.dropAfter(deadline);
    }
    double jobMiss = late + progress.after(deadline);
    double jobError = progress.error() + truncation.error(progress.time());
    miss += jobMiss;
    error += jobError;
    worstJob = Math.max(worstJob, jobMiss + jobError);
    if (followsLate) {
      follow(progress, Math.max(DEPTH * jobMiss, jobError), grid.work().spent() + spare);
    } else {
      histogram.addUnfinished(late + progress.dropAfter(deadline));
    }
    progress.finishAt.parts().forEach(progress::record);
    histogram.add(0, timeline.workload().execution(task).cumulative(0));
    curveError += progress.error() + truncation.error(progress.time());
  }

  private void follow(Progress progress, double negligible, double workLimit) {
    while (progress.finishAt.sum(Mass::total) > negligible) {
      if (grid.work().spent() > workLimit
          || progress.time() > END_OF_TIME
          || progress.finishAt.cells() > Grid.MOST_CELLS / 4) {
        reach = Math.min(reach, progress.time() - progress.job.release());
        break;
      }
      progress.stride = Math.min(progress.stride, Math.max(1, timeline.size() / 2));
      progress.advance(Long.MAX_VALUE);
    }
    unfollowed += progress.finishAt.sum(Mass::total);
  }

  Outcome outcome(double meanBacklog, List<Mass> backlog) {
    int jobs = timeline.workload().jobs(task);
    Optional<Tail> curve =
        withCurve
            ? Optional.of(
                new Tail(histogram.exceedance(), curveError / jobs, unfollowed / jobs, reach))
            : Optional.empty();
    return new Outcome(miss / jobs, error / jobs, worstJob, meanBacklog, backlog, curve);
  }

  /** One job on its way through the releases that preempt it. */
  private final class Progress {
    private final Timeline.Subject job;
    private long instant;
    private int stride = FIRST_STRIDE;

    /** When the job ends if nothing more arrives, less the mass that has already ended. */
    private JointMass finishAt;

    Progress(Timeline.Subject job, JointMass idleAt) {
      this.job = job;
      instant = job.start();
      while (time() <= job.release()) {
        grid.work().charge(ExactCost.LOOK.once());
        instant++;
      }
      JointMass ahead = walk.backlog(idleAt, walk.outranking(job.start(), instant, job));
      finishAt = walk.withOwnWork(ahead, job);
    }

    double error() {
      return finishAt.sum(Mass::error);
    }

    /** Returns the mass that is already sure to end after a time. */
    double after(long time) {
      return finishAt.sum(part -> part.above(grid.cellBy(time)).total());
    }

    /** Returns the time of the first release that has not been taken in. */
    long time() {
      return timeline.time(instant);
    }

    boolean isOpen() {
      return !finishAt.isEmpty();
    }

    /** Takes in the next releases before a time, twice as many at each call. */
    void advance(long before) {
      long from = instant;
      while (instant < from + stride && time() < before) {
        instant++;
      }
      stride = Math.min(LONGEST_STRIDE, 2 * stride);
      finishAt = walk.preempt(finishAt, walk.outranking(from, instant, job), this::record);
      finishAt = walk.unfinished(finishAt, Math.min(time(), before), this::record);
    }

    /** Removes and returns the mass that is already sure to end after a time. */
    double dropAfter(long time) {
      double late = after(time);
      finishAt = finishAt.map(part -> part.upTo(grid.cellBy(time)).withError(part.error()));
      return late;
    }

    void record(Mass finished) {
      if (withCurve && !finished.isEmpty()) {
        grid.work()
            .charge(ExactCost.RECORD.once() + ExactCost.RECORD_CELL.times(finished.length()));
        histogram.add(finished.shifted(-grid.origin(job.release())));
      }
    }
  }
}
