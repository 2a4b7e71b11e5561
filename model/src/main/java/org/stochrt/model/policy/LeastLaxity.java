package org.stochrt.model.policy;

import java.util.List;
import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Option;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Ranks jobs by how long they could still wait and meet their deadline. */
public final class LeastLaxity implements Scheduler {
  @Override
  public String name() {
    return "least-laxity";
  }

  @Override
  public String description() {
    return "the least slack wins, decided again a quantum after each decision";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(Quantum.OPTION);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Ranking ranking(Context context) {
    long quantum = Quantum.ticks(context);
    return new Ranking.Dynamic() {
      @Override
      public long rank(Job job) {
        return job.timeToDeadline() - job.remaining();
      }

      @Override
      public long decideAfter(Job running) {
        return quantum;
      }

      @Override
      public boolean servesBacklogFirst() {
        return true;
      }

      @Override
      public Set<Job.History> reads() {
        return Set.of();
      }
    };
  }
}
