package org.stochrt.formats.rtapp;

import java.util.List;
import org.stochrt.formats.imported.Demand;

/** One running copy of a thread, which becomes a task. */
record Instance(String name, ThreadReader thread, List<ThreadJobs.Run> cycle) {
  Scheduling scheduling() {
    return thread.scheduling;
  }

  Demand demand() {
    return new Demand(
        scheduling().rank(),
        cycle.stream().mapToDouble(ThreadJobs.Run::work).max().orElseThrow(),
        cycle.stream().mapToDouble(ThreadJobs.Run::gap).min().orElseThrow(),
        0);
  }
}
