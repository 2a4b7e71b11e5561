package org.stochrt.model.policy;

import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Ranks jobs by the work that they truly have left. */
public final class ShortestRemaining implements Scheduler {
  @Override
  public String name() {
    return "shortest-remaining";
  }

  @Override
  public String description() {
    return "the least remaining work wins";
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Ranking ranking(Context context) {
    return new Ranking.Dynamic() {
      @Override
      public long rank(Job job) {
        return job.remaining();
      }

      @Override
      public Set<Job.History> reads() {
        return Set.of();
      }
    };
  }
}
