package org.stochrt.engine.search;

import java.util.List;
import java.util.Map;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Contradiction;

/**
 * What a search for headroom found.
 *
 * @param spec the task set as stated
 * @param stabilityOnly whether no limit is stated
 * @param overall the factor on all execution times together
 * @param tasks the factor on each task's alone
 * @param warnings what to know before relying on the factors
 * @param contradictions those met on the way
 */
public record Thresholds(
    TaskSetSpec spec,
    boolean stabilityOnly,
    Threshold overall,
    Map<String, Threshold> tasks,
    List<String> warnings,
    List<Contradiction> contradictions) {}
