package org.stochrt.engine.search;

import org.stochrt.api.Request;
import org.stochrt.engine.Settings;
import org.stochrt.engine.run.ProgressRelay;

/** A trial is one analysis within a search. */
final class Trials {
  private Trials() {}

  /** Returns settings that ask only for verdicts, and leave progress to the search. */
  static Settings settings(Settings search, double work) {
    return search
        .withWork(work)
        .withPurpose(Request.Purpose.VERDICT)
        .withMonitor(new ProgressRelay(search.monitor(), null));
  }
}
