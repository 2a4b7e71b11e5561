package org.stochrt.engine.search;

import java.util.List;
import java.util.Map;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Contradiction;

/**
 * What a search for budgets found.
 *
 * @param spec the task set with the budgets found, and the stated ones elsewhere
 * @param unit that of results
 * @param tasks the reserved tasks that were asked for
 * @param bandwidths the sum over the reservations in {@code spec}, by the label of their core
 * @param holdsAsStated whether every limit holds with the stated budgets
 * @param failing the tasks whose limits are not shown to hold in {@code spec}
 * @param warnings what to know before relying on the budgets
 * @param contradictions those met on the way
 */
public record FoundBudgets(
    TaskSetSpec spec,
    Unit unit,
    List<FoundBudget> tasks,
    Map<String, Double> bandwidths,
    boolean holdsAsStated,
    List<String> failing,
    List<String> warnings,
    List<Contradiction> contradictions) {}
