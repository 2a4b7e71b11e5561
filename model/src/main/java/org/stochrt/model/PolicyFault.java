package org.stochrt.model;

import org.stochrt.api.Job;

/** A ranking broke its contract in a schedule. The analyzer that noticed is not to blame. */
public final class PolicyFault extends IllegalStateException {
  private static final long serialVersionUID = 1;

  /** Creates a fault from a clause about the policy, such as "it gave a rank of NaN". */
  public PolicyFault(String how) {
    super(how);
  }

  /** Returns a time that a policy asked for, unless it is below one tick. */
  public static long checkedTicks(long ticks, String method) {
    if (ticks < 1) {
      throw new PolicyFault("its " + method + " is " + ticks + " ticks, not 1 or more");
    }
    return ticks;
  }

  /** Returns the fault of reading what was not declared. */
  public static PolicyFault undeclared(Job.History fact) {
    return new PolicyFault("it reads Job.History." + fact + ", which its reads() leaves out");
  }
}
