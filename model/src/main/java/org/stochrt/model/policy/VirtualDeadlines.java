package org.stochrt.model.policy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.stochrt.api.Contender;
import org.stochrt.api.Job;
import org.stochrt.api.Option;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.Time;

/**
 * EDF-VD, from Baruah et al., "The preemptive uniprocessor scheduling of mixed-criticality
 * implicit-deadline sporadic task systems". In the low mode, critical jobs go by shortened
 * deadlines. One that outlasts its budget starts the high mode, which drops all other jobs until
 * the next idle instant.
 */
public final class VirtualDeadlines implements Scheduler {
  private static final Option<Time> BUDGET =
      Option.time(
          "budget", "makes the task critical: the execution time beyond which the mode switches");
  private static final Option<Time> VIRTUAL =
      Option.time(
          "virtual-deadline", "a critical task's deadline in the low mode; by default the paper's");

  private static final long LOW = 0;
  private static final long HIGH = 1;

  private record Critical(long budget, long virtualDeadline) {}

  @Override
  public String name() {
    return "edf-vd";
  }

  @Override
  public String description() {
    return "EDF with virtual deadlines; an overrun of a critical task drops the others";
  }

  @Override
  public List<Option<?>> parameters() {
    return List.of(BUDGET, VIRTUAL);
  }

  /** The paper's factor x = U_HI(LO) / (1 − U_LO(LO)) shortens each deadline that is not stated. */
  private static Map<Task, Critical> critical(Context context) {
    double high = 0;
    double low = 0;
    for (Task task : context.tasks()) {
      OptionalLong budget = context.ticks(task, BUDGET);
      high += budget.orElse(0) / task.period().min();
      low +=
          budget.isPresent()
              ? 0
              : Math.min(task.execution().max(), task.maxDeadline()) / task.period().min();
    }
    double factor = high + low < context.cores() ? high / (context.cores() - low) : 1;
    // Whole ticks of the coarse view, so that both views have the same.
    long parts = context.timebase().parts();
    Map<Task, Critical> critical = new HashMap<>();
    for (Task task : context.tasks()) {
      context
          .ticks(task, BUDGET)
          .ifPresent(
              budget ->
                  critical.put(
                      task,
                      new Critical(
                          budget,
                          context
                              .ticks(task, VIRTUAL)
                              .orElse(parts * Math.round(factor * task.minDeadline() / parts)))));
    }
    return critical;
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Ranking ranking(Context context) {
    Map<Task, Critical> critical = critical(context);
    return new Ranking.Stateful() {
      @Override
      public long[] start() {
        return new long[] {LOW};
      }

      @Override
      public void decide(long[] mode, List<? extends Contender> jobs) {
        // The oldest job comes first. If even it is new, this is an idle instant.
        if (jobs.isEmpty() || jobs.get(0).age() == 0) {
          mode[0] = LOW;
        }
        for (Contender job : jobs) {
          Critical own = critical.get(job.task());
          if (own != null && job.executed() >= own.budget) {
            mode[0] = HIGH;
          }
        }
        for (Contender job : jobs) {
          Critical own = critical.get(job.task());
          if (own != null && mode[0] == LOW) {
            job.rank(own.virtualDeadline - job.age());
            job.wakeAfterRunning(own.budget - job.executed());
          } else if (own == null && mode[0] == HIGH) {
            job.drop();
          } else {
            job.rank(job.timeToDeadline());
          }
        }
        // A job that has woken only to be dropped does not keep the mode high.
        if (mode[0] == HIGH && !critical.containsKey(jobs.get(0).task())) {
          decide(mode, jobs.stream().filter(job -> critical.containsKey(job.task())).toList());
        }
      }

      @Override
      public boolean isWorkConserving() {
        return true;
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
