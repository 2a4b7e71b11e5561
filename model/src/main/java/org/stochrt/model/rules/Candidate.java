package org.stochrt.model.rules;

import org.stochrt.api.Contender;
import org.stochrt.api.Ranking;
import org.stochrt.model.PolicyFault;

/** A pending job with what a decision says of it. Whoever runs a schedule supplies the job. */
public abstract class Candidate implements Contender {

  long rank;
  boolean held;
  boolean dropped;
  long wake;
  long wakeIfRunning;

  /** Forgets the last decision. */
  public final void reset() {
    rank = 0;
    held = false;
    dropped = false;
    wake = Ranking.Dynamic.NEVER;
    wakeIfRunning = Ranking.Dynamic.NEVER;
  }

  /** Returns the rank. */
  public final long rank() {
    return rank;
  }

  @Override
  public final void rank(long value) {
    rank = value;
  }

  /** Returns whether it is held or dropped. */
  public final boolean isHeld() {
    return held;
  }

  /** Returns whether it is dropped. */
  public final boolean isDropped() {
    return dropped;
  }

  /** Returns the ticks after which it wants a decision, given whether it got a core. */
  public final long untilWake(boolean runs) {
    return dropped ? Ranking.Dynamic.NEVER : runs ? Math.min(wake, wakeIfRunning) : wake;
  }

  @Override
  public final void hold() {
    held = true;
  }

  @Override
  public final void drop() {
    held = true;
    dropped = true;
  }

  @Override
  public final void wakeAfter(long ticks) {
    wake = Math.min(wake, PolicyFault.checkedTicks(ticks, "wakeAfter"));
  }

  @Override
  public final void wakeAfterRunning(long ticks) {
    wakeIfRunning = Math.min(wakeIfRunning, PolicyFault.checkedTicks(ticks, "wakeAfterRunning"));
  }
}
