package org.stochrt.engine.search;

import java.util.List;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.evaluate.Assessment;

/**
 * What a search for priorities found.
 *
 * @param outcome how it ended
 * @param assessment the normal analysis under the best order
 * @param contradictions those met on the way
 */
public record FoundOrder(
    Assignment.Outcome outcome, Assessment assessment, List<Contradiction> contradictions) {}
