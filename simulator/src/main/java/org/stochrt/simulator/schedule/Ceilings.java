package org.stochrt.simulator.schedule;

import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Feature;
import org.stochrt.api.Job;
import org.stochrt.api.Locking;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.rules.Platform;

/**
 * Fixed priorities with ceiling locks on one core, as a ranking for the fast loop. What a job holds
 * follows from the work that it has done.
 */
final class Ceilings implements Ranking.Dynamic {
  /** A section, with the rank of its holder. */
  private record Section(long start, long end, long rank) {}

  private final long[] ranks;
  private final Section[][] sections;

  Ceilings(Platform platform) {
    List<Task> tasks = platform.tasks();
    ranks = IntStream.range(0, tasks.size()).mapToLong(platform::level).toArray();
    sections =
        tasks.stream()
            .map(
                task ->
                    task.sections().stream()
                        .map(
                            own ->
                                new Section(
                                    own.start(), own.end(), platform.ceiling(own.lock()) - 1))
                        .toArray(Section[]::new))
            .toArray(Section[][]::new);
  }

  /** Returns whether it runs a platform as the general machine does. */
  static boolean suit(Platform platform) {
    return platform.cores() == 1
        && platform.ranking() instanceof Ranking.PerTask
        && platform.locking() == Locking.CEILING
        && platform.hasOnly(Feature.LOCKS, Feature.MARKOV_TIMES);
  }

  @Override
  public long rank(Job job) {
    int task = ((JobView) job).place();
    long rank = ranks[task];
    for (Section section : sections[task]) {
      rank =
          section.start < job.executed() && job.executed() < section.end
              ? Math.min(rank, section.rank)
              : rank;
    }
    return rank;
  }

  /** The lock is always free, so a section's start needs no decision. */
  @Override
  public long decideAfter(Job running) {
    long ticks = NEVER;
    for (Section section : sections[((JobView) running).place()]) {
      ticks =
          section.end > running.executed()
              ? Math.min(ticks, section.end - running.executed())
              : ticks;
    }
    return ticks;
  }
}
