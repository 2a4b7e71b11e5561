package org.stochrt.example;

import org.stochrt.api.Scheduler;
import org.stochrt.testkit.SchedulerContract;

class ShortestTaskFirstTest extends SchedulerContract {
  @Override
  protected Scheduler extension() {
    return new ShortestTaskFirst();
  }
}
