package org.stochrt.model.policy;

import java.util.List;
import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Option;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Gives the pending jobs a quantum each, in turn. */
public final class RoundRobin implements Scheduler {
  @Override
  public String name() {
    return "round-robin";
  }

  @Override
  public String description() {
    return "jobs take turns of one quantum";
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
    return new Turns(Quantum.ticks(context));
  }

  /** The ranking, which has a name so that the simulator can run it as a plain queue. */
  public record Turns(long turn) implements Ranking.Dynamic {
    @Override
    public long rank(Job job) {
      return job.queuePosition();
    }

    @Override
    public boolean servesBacklogFirst() {
      return true;
    }

    @Override
    public Set<Job.History> reads() {
      return Set.of(Job.History.QUEUE_POSITION);
    }
  }
}
