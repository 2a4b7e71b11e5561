package org.stochrt.engine.search;

import java.util.Optional;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Verdict;

/**
 * The factor on execution times at which the limits stop holding.
 *
 * @param factor 0 if none holds, and infinite if none fails
 * @param limitedBy the task or chain that gives way first
 * @param beyond its verdict just beyond the factor
 * @param basis the result that shows its limit to hold at the factor
 * @param scan the factors tried in turn, unless bisection was enough
 */
public record Threshold(
    double factor,
    Optional<String> limitedBy,
    Optional<Verdict> beyond,
    Optional<Finding> basis,
    Optional<Margin.Scan> scan) {}
