package org.stochrt.api;

/**
 * A hard constant-bandwidth server, as Linux's {@code SCHED_DEADLINE} runs it. Reserved tasks
 * outrank all others, and run their jobs in order.
 *
 * @param budget the ticks that the task may run in each server period
 * @param period the ticks of a server period
 * @since 1.1
 */
public record Reservation(long budget, long period) {
  /** Returns the share of a core that it reserves. */
  public double bandwidth() {
    return (double) budget / period;
  }
}
