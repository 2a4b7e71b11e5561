package org.stochrt.engine;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.OptionalDouble;
import org.stochrt.api.Unit;
import org.stochrt.engine.search.FoundBudget;

/**
 * The smallest budget of one reserved task, and what sets it. Times are in {@link
 * BudgetPlan#unit()}.
 *
 * @since 1.1
 */
public final class ServerBudget {
  private final FoundBudget found;
  private final Unit unit;

  ServerBudget(FoundBudget found, Unit unit) {
    this.found = found;
    this.unit = unit;
  }

  /** Returns the task's name. */
  public String task() {
    return found.task();
  }

  /** Returns the label of the task's core, or the empty string. */
  public String core() {
    return found.core();
  }

  /** Returns whether the task has no limit, so that the budget only keeps up with its mean load. */
  public boolean isStabilityOnly() {
    return found.stabilityOnly();
  }

  /** Returns the budget, to 1% and rounded up, unless none that fits was shown to be enough. */
  public Optional<BigDecimal> budget() {
    return found.budget();
  }

  /** Returns the budget as it was stated. */
  public BigDecimal statedBudget() {
    return found.stated();
  }

  /** Returns the server period. */
  public BigDecimal period() {
    return found.period();
  }

  /** Returns the budget over the server period. */
  public OptionalDouble bandwidth() {
    return budget().stream()
        .mapToDouble(budget -> budget.divide(period(), MathContext.DECIMAL64).doubleValue())
        .findAny();
  }

  /** Returns the budget in nanoseconds, if there is one and the times have a unit. */
  public Optional<BigInteger> runtimeNanos() {
    return budget().flatMap(budget -> nanoseconds(budget, RoundingMode.CEILING));
  }

  /** Returns the server period in nanoseconds, if the times have a unit. */
  public Optional<BigInteger> periodNanos() {
    return nanoseconds(period(), RoundingMode.FLOOR);
  }

  private Optional<BigInteger> nanoseconds(BigDecimal amount, RoundingMode rounding) {
    return unit == Unit.TICK
        ? Optional.empty()
        : Optional.of(amount.multiply(unit.in(Unit.NS)).setScale(0, rounding).toBigInteger());
  }

  /** Returns the arguments of Linux's {@code chrt} that come before the program to run. */
  public Optional<String> chrtArguments() {
    return runtimeNanos()
        .flatMap(
            runtime ->
                periodNanos()
                    .map(
                        period ->
                            "--deadline --sched-runtime "
                                + runtime.min(period)
                                + " --sched-deadline "
                                + period
                                + " --sched-period "
                                + period
                                + " 0"));
  }

  /**
   * Returns the verdict just below the budget, or at the largest that fits if none is enough. If it
   * is unknown, a smaller budget may do.
   */
  public Optional<Verdict> verdictBelow() {
    return found.below();
  }

  /** Returns the result that shows the task's limit to hold at the budget. */
  public Optional<Finding> basis() {
    return found.basis();
  }

  /**
   * Returns the smaller budgets that were tried in turn. It is empty where a larger budget provably
   * never adds misses.
   */
  public Optional<Margin.Scan> scan() {
    return found.scan();
  }
}
