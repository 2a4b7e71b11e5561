package org.stochrt.simulator.estimate;

import static org.stochrt.simulator.statistics.BatchMeans.BATCHES;

/**
 * The layout of a run: independent replications, each a warm-up and then its share of the batches.
 *
 * @param replications how many, a divisor of the number of batches
 * @param restarts how often each starts afresh, at other phases
 * @param warmUp the ticks before each starts to count
 * @param span the ticks counted in all
 * @param tiled whether they add up to whole hyper-periods; if not, each starts at a random phasing
 */
record RunLayout(int replications, long restarts, double warmUp, double span, boolean tiled) {
  /** A replication is this many times as long as its warm-up, where the run allows. */
  private static final double LENGTH_IN_WARM_UPS = 20;

  /** With this many hyper-periods in a batch, rounding to whole ones hardly changes its length. */
  private static final double MANY_CYCLES = 8;

  /** Returns how many replications a span can afford. */
  static int replications(double span, double settling) {
    return Integer.highestOneBit(
        (int) Math.max(1, Math.min(BATCHES, span / (LENGTH_IN_WARM_UPS * settling))));
  }

  /** Lays out about {@code wanted} ticks, in whole cycles if one fits. */
  static RunLayout of(int replications, double wanted, double settling, double cycle) {
    boolean tiled = cycle <= wanted;
    double unit = !tiled ? 1 : wanted >= MANY_CYCLES * BATCHES * cycle ? BATCHES * cycle : cycle;
    double span = Math.max(1, Math.rint(wanted / unit)) * unit;
    double length = span / replications;
    double warmUp = Math.ceil(Math.min(length, Math.max(settling, length / 100)));
    return new RunLayout(replications, 1, warmUp, span, tiled);
  }

  /**
   * Lays out as many starts as can each count for as long as it warms up, where only a start meets
   * another phase. The warm-ups are then so large a part that they are included in the ticks.
   */
  static RunLayout scattered(double ticks, double settling) {
    double wanted = ticks / 2;
    double starts = Math.max(1, wanted / Math.max(1, settling));
    int replications = Integer.highestOneBit((int) Math.min(BATCHES, starts));
    long restarts = (long) Math.max(1, starts / BATCHES);
    double length = Math.ceil(wanted / replications / restarts);
    return new RunLayout(
        replications,
        restarts,
        Math.ceil(Math.min(length, settling)),
        length * replications * restarts,
        false);
  }

  /** Returns the number of starts in all. */
  double starts() {
    return (double) replications * restarts;
  }

  /** Returns the ticks counted before a batch. */
  double before(int batch) {
    return Math.floor(span / BATCHES * batch);
  }

  int firstBatch(int replication) {
    return replication * (BATCHES / replications);
  }

  /** Returns the ticks that are counted after each start. */
  double length() {
    return span / starts();
  }

  /** Returns the ticks run in all. */
  double total() {
    return span + starts() * warmUp;
  }
}
