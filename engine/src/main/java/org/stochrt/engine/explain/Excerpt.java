package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Processor;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;

/**
 * A stretch of a schedule that is worth showing.
 *
 * @param timebase the tick of its times
 * @param tasks one for each lane
 * @param processors those that are described
 * @param from its start
 * @param to its end
 * @param jobs those that are pending in it
 * @param late the way that some late data took through them
 * @param caption what it shows, in whole sentences
 */
public record Excerpt(
    Timebase timebase,
    List<Task> tasks,
    List<Processor> processors,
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
        core.timebase(),
        core.tasks(),
        core.processors(),
        from,
        to,
        new ArrayList<>(),
        Optional.empty(),
        caption);
  }

  /** Keeps a job if it is pending at some time in the stretch. */
  void offer(ScheduledJob job) {
    if (job.end().orElse(to) >= from && job.arrival().release() < to) {
      jobs.add(job);
    }
  }

  /**
   * Returns the start and end of each stretch in which a processor's windows are closed, unless
   * they are too many to draw.
   */
  public List<long[]> closed(String label) {
    List<long[]> gaps = new ArrayList<>();
    for (Processor processor : processors) {
      long frame = processor.frame();
      List<Long> edges = processor.edges();
      if (processor.label().equals(label)
          && frame > 0
          && (to - from) / frame * edges.size() <= MOST_JOBS) {
        for (long start = (from / frame - 1) * frame; start < to; start += frame) {
          for (int i = 1; i < edges.size(); i += 2) {
            long end = start + (i + 1 < edges.size() ? edges.get(i + 1) : frame + edges.get(0));
            gaps.add(new long[] {Math.max(from, start + edges.get(i)), Math.min(to, end)});
          }
        }
      }
    }
    gaps.removeIf(gap -> gap[0] >= gap[1]);
    return gaps;
  }
}
