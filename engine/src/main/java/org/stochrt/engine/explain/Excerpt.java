package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;

/**
 * A stretch of a schedule that is worth showing.
 *
 * @param timebase the tick of its times
 * @param tasks one for each lane
 * @param from its start
 * @param to its end
 * @param jobs those that are pending in it
 * @param late the way that some late data took through them
 * @param caption what it shows, in whole sentences
 */
public record Excerpt(
    Timebase timebase,
    List<Task> tasks,
    long from,
    long to,
    List<ScheduledJob> jobs,
    Optional<LateLatencies.Late> late,
    String caption) {
  /** An excerpt holds about this many releases at most. */
  static final int MOST_JOBS = 500;

  /** Starts one, whose jobs are then {@link #offer offered}. */
  static Excerpt of(TaskSet core, long from, long to, String caption) {
    return new Excerpt(
        core.timebase(), core.tasks(), from, to, new ArrayList<>(), Optional.empty(), caption);
  }

  /** Keeps a job if it is pending at some time in the stretch. */
  void offer(ScheduledJob job) {
    if (job.end().orElse(to) >= from && job.arrival().release() < to) {
      jobs.add(job);
    }
  }
}
