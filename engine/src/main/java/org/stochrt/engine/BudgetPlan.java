package org.stochrt.engine;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.search.FoundBudgets;

/**
 * The smallest budgets with which reserved tasks meet their limits.
 *
 * @since 1.1
 */
public final class BudgetPlan {
  private final FoundBudgets found;

  BudgetPlan(FoundBudgets found) {
    this.found = found;
  }

  /** Returns the task set with the budgets found, and the stated ones elsewhere. */
  public TaskSetSpec taskSet() {
    return found.spec();
  }

  /** Returns the unit of the budgets and periods. */
  public Unit unit() {
    return found.unit();
  }

  /** Returns the reserved tasks that were asked for, in their stated order. */
  public List<ServerBudget> tasks() {
    return found.tasks().stream().map(task -> new ServerBudget(task, unit())).toList();
  }

  /** Returns the bandwidth of all reservations in {@link #taskSet()}, in cores. */
  public double bandwidth() {
    return withoutRoundOff(found.bandwidths().values().stream().mapToDouble(b -> b).sum());
  }

  /** Returns the same for each core's label, which is empty unless the set is partitioned. */
  public Map<String, Double> bandwidthByCore() {
    Map<String, Double> byCore = new LinkedHashMap<>();
    found.bandwidths().forEach((core, sum) -> byCore.put(core, withoutRoundOff(sum)));
    return Collections.unmodifiableMap(byCore);
  }

  private static double withoutRoundOff(double sum) {
    return BigDecimal.valueOf(sum).round(new MathContext(12)).doubleValue();
  }

  /** Returns whether every limit holds with the budgets as they were stated. */
  public boolean holdsAsStated() {
    return found.holdsAsStated();
  }

  /**
   * Returns the tasks, reserved or not, whose limits are not shown to hold in {@link #taskSet()}.
   */
  public List<String> failing() {
    return found.failing();
  }

  /** Returns what the user should know before relying on the budgets. */
  public List<String> warnings() {
    return found.warnings();
  }

  /** Returns results that excluded each other. With any, no budget can be relied on. */
  public List<Contradiction> contradictions() {
    return found.contradictions();
  }
}
