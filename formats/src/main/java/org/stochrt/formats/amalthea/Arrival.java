package org.stochrt.formats.amalthea;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * The jobs that one stimulus starts in one process, which become a task.
 *
 * @param core the label of its own core, unless all tasks share all
 * @param deadline the response time required, or else the scheduler's deadline
 */
record Arrival(
    String name,
    Allocation allocation,
    Stimuli.Releases releases,
    Amount work,
    Optional<String> core,
    Optional<BigDecimal> deadline) {
  double longestJitter() {
    return releases.jitter().map(Amount::max).orElse(0.0);
  }
}
