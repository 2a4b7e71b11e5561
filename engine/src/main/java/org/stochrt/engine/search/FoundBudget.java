package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.util.Optional;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Verdict;

/**
 * What a search found for one reserved task. Times are in the unit of results.
 *
 * @param task its name
 * @param core the label of its core
 * @param stabilityOnly whether it has no limit
 * @param stated the budget as it stands
 * @param period the server period
 * @param budget the smallest that was shown to be enough
 * @param below the verdict just below it, or at the largest budget that fits if none is enough
 * @param basis the result that shows the limit to hold
 * @param scan the budgets tried in turn, unless bisection was enough
 */
public record FoundBudget(
    String task,
    String core,
    boolean stabilityOnly,
    BigDecimal stated,
    BigDecimal period,
    Optional<BigDecimal> budget,
    Optional<Verdict> below,
    Optional<Finding> basis,
    Optional<Margin.Scan> scan) {}
