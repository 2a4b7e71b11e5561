package org.stochrt.model.policy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.stochrt.api.Contender;
import org.stochrt.api.InputException;
import org.stochrt.api.Job;
import org.stochrt.api.Option;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;

/**
 * Wang and Saksena, "Scheduling fixed-priority tasks with preemption threshold". Once a job has
 * started, only a priority above its threshold takes its core.
 */
public final class PreemptionThreshold implements Scheduler {
  private static final Option<Long> THRESHOLD =
      Option.priority("threshold", "the priority of a job that has started; by default its own");

  @Override
  public String name() {
    return "preemption-threshold";
  }

  @Override
  public String description() {
    return "fixed priorities; a job that has started yields only to those above its threshold";
  }

  @Override
  public List<Option<?>> parameters() {
    return List.of(THRESHOLD);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Ranking ranking(Context context) {
    Map<Task, Long> thresholds = new HashMap<>();
    for (Task task : context.tasks()) {
      long threshold = task.parameters().find(THRESHOLD).orElse(task.priority());
      if (threshold > task.priority()) {
        throw new InputException(
            "the threshold of " + task + " is below its own priority",
            "give its own priority or a higher one");
      }
      thresholds.put(task, threshold);
    }
    return new ThresholdRanking() {
      @Override
      public long threshold(Task task) {
        return thresholds.getOrDefault(task, task.priority());
      }

      @Override
      public void decide(long[] state, List<? extends Contender> jobs) {
        for (Contender job : jobs) {
          Task task = job.task();
          // A job that has started also goes ahead of those whose priority equals its threshold.
          job.rank(job.executed() > 0 ? 2 * threshold(task) - 1 : 2 * task.priority());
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
        return Set.of(Job.History.EXECUTED);
      }
    };
  }
}
