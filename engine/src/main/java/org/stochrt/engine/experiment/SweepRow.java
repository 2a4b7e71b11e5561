package org.stochrt.engine.experiment;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Result;
import org.stochrt.engine.Verdict;

/**
 * One analyzer's answer to one question about one task of one set, or its refusal. A set that
 * cannot be read has one row, with no tasks.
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
 * @param detail what only a detailed sweep has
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
    String reason,
    Optional<Detail> detail) {
  /**
   * The further columns.
   *
   * @param basis the analyzer behind the result, which tells the automatic choice
   * @param limit the task's limit on the long run, or else on the worst case
   * @param verdict what this analyzer alone shows of the task's limits
   * @param responses the mean and the usual quantiles in the unit, each NaN if unknown
   */
  public record Detail(
      String file,
      String basis,
      double limit,
      Verdict verdict,
      List<Double> responses,
      String unit) {}

  /** Returns whether the row stands for a set that could not be read. */
  public boolean isBadInput() {
    return tasks == 0;
  }
}
