package org.stochrt.model.policy;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Contender;
import org.stochrt.api.Job;
import org.stochrt.api.Option;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;

/**
 * Davis and Wellings, "Dual priority scheduling". A job moves from the low band to the high one at
 * its promotion time. Tasks that state none fill the band between.
 */
public final class DualPriority implements Scheduler {
  private static final Option<Time> PROMOTION =
      Option.time(
          "promotion",
          "the time from a job's release to its promotion; without it, the middle band");

  /** Wider than the range of priorities. */
  private static final long BAND = 4 * Timebase.MAX_TICKS;

  @Override
  public String name() {
    return "dual-priority";
  }

  @Override
  public String description() {
    return "fixed priorities in two bands; a job is promoted to the high one after a time";
  }

  @Override
  public List<Option<?>> parameters() {
    return List.of(PROMOTION);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Ranking ranking(Context context) {
    Map<Task, OptionalLong> promotions =
        context.tasks().stream()
            .collect(Collectors.toMap(task -> task, task -> context.ticks(task, PROMOTION)));
    return new Ranking.Stateful() {
      @Override
      public void decide(long[] state, List<? extends Contender> jobs) {
        for (Contender job : jobs) {
          OptionalLong promotion = promotions.getOrDefault(job.task(), OptionalLong.empty());
          long wait = promotion.orElse(0) - job.age();
          job.rank(job.task().priority() + BAND * (promotion.isEmpty() ? 1 : wait > 0 ? 2 : 0));
          if (wait > 0) {
            job.wakeAfter(wait);
          }
        }
      }

      @Override
      public boolean isWorkConserving() {
        return true;
      }

      @Override
      public boolean dropsJobs() {
        return false;
      }

      @Override
      public boolean isClairvoyant() {
        return false;
      }

      @Override
      public Set<Job.History> reads() {
        return Set.of();
      }
    };
  }
}
