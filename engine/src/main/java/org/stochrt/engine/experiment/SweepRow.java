package org.stochrt.engine.experiment;

import java.util.Optional;
import org.stochrt.api.Result;

/**
 * One analyzer's answer to one question about one task of one set, or its refusal.
 *
 * @param set the set's index in the sweep
 * @param seed the seed that generates the set
 * @param utilization the set's mean utilization
 * @param tasks its number of tasks
 * @param policy the policy, with its options
 * @param task the task's name
 * @param analyzer the analyzer, with its options
 * @param result the answer, unless the analyzer declined
 * @param reason why it declined, or else the empty string
 */
public record SweepRow(
    long set,
    long seed,
    double utilization,
    int tasks,
    String policy,
    String task,
    String analyzer,
    Optional<Result> result,
    String reason) {}
