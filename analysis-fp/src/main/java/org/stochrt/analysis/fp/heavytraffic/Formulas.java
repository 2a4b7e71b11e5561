package org.stochrt.analysis.fp.heavytraffic;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.model.BrownianDemand;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;

/** The places where the paper's formulas and their corrections differ. */
enum Formulas {
  CORRECTED {
    @Override
    BrownianDemand demand(List<Task> tasks) {
      return BrownianDemand.corrected(tasks);
    }

    @Override
    SteadyBacklog backlog(List<Task> tasks, Level analysed) {
      BrownianDemand demand = demand(tasks);
      return demand.variance() == 0
          ? SteadyBacklog.NONE
          : SteadyBacklog.of(2 * demand.drain() / demand.variance());
    }

    @Override
    DoubleUnaryOperator epsilonIdleTime(Level level, double epsilon) {
      return demand(level.tasks()).epsilonIdleTime(epsilon);
    }
  },

  /** These mix dimensions, so they are evaluated in the file's own unit and not in ticks. */
  PUBLISHED {
    @Override
    BrownianDemand demand(List<Task> tasks) {
      return BrownianDemand.published(tasks);
    }

    @Override
    SteadyBacklog backlog(List<Task> tasks, Level analysed) {
      if (Requirement.firstBroken(analysed, Requirement.PERIODIC).isEmpty()
          && analysed.maxUtilization() <= 1) {
        return SteadyBacklog.NONE;
      }
      double squaredUnit = Math.pow(ticksPerUnit(analysed), 2);
      return SteadyBacklog.of(
          tasks.stream().mapToDouble(task -> eta(task) / squaredUnit).toArray());
    }

    @Override
    DoubleUnaryOperator epsilonIdleTime(Level level, double epsilon) {
      // The paper has x where its proof has x/v, so its x acts as a backlog of xv.
      BrownianDemand demand = demand(level.tasks());
      double v = Math.sqrt(demand.variance() / ticksPerUnit(level));
      return demand.epsilonIdleTime(epsilon).compose(x -> x * v);
    }
  };

  abstract BrownianDemand demand(List<Task> tasks);

  /** Returns the steady backlog of some stable tasks, for the analysis of a level. */
  abstract SteadyBacklog backlog(List<Task> tasks, Level analysed);

  /** Returns the ε-idle time as a function of the backlog. */
  abstract DoubleUnaryOperator epsilonIdleTime(Level level, double epsilon);

  /** Returns η = 2(1 − u)/(λ(γa² + γe²)). */
  private static double eta(Task task) {
    return 2
        * (1 - task.utilization())
        * task.period().mean()
        / (squaredVariation(task.period()) + squaredVariation(task.execution()));
  }

  private static double squaredVariation(Distribution time) {
    return time.variance() == 0 ? 0 : time.variance() / Math.pow(time.mean(), 2);
  }

  private static double ticksPerUnit(Level level) {
    return level.taskSet().timebase().ticks(Time.of(BigDecimal.ONE));
  }
}
