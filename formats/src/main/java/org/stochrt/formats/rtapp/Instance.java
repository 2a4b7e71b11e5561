package org.stochrt.formats.rtapp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.stochrt.formats.rtapp.ThreadJobs.Run;
import org.stochrt.formats.text.Limits;

/**
 * One running copy of a thread, which becomes a task.
 *
 * @param signalled whether the steps of others release its jobs
 * @param offset its first release otherwise
 */
record Instance(String name, ThreadReader thread, List<Run> cycle, boolean signalled, long offset) {
  Scheduling scheduling() {
    return thread.scheduling;
  }

  ThreadEvents events() {
    return thread.events;
  }

  /** Returns the events of its jobs, once for each kind of job. */
  Stream<ThreadJobs.Event> calls() {
    return cycle.stream().flatMap(job -> job.events().stream());
  }

  /** Returns whether a job can need more than its reservation gives. */
  boolean isThrottled() {
    return scheduling().isDeadline()
        && cycle.stream()
            .anyMatch(
                job -> job.work() > scheduling().runtime() || job.gap() < scheduling().period());
  }

  /** Returns the most time that its jobs, repeated for ever, can take within a window. */
  double mostWorkWithin(long window) {
    // Jobs beyond those that fill the window change nothing.
    List<Run> jobs = new ArrayList<>();
    for (Run run : cycle) {
      long count = cycle.size() == 1 ? 1 : Math.min(run.count(), window / run.gap() + 2);
      if (jobs.size() + count > Limits.VALUES.most()) {
        return window * cycle.stream().mapToDouble(Run::load).max().orElse(0);
      }
      jobs.addAll(Collections.nCopies((int) count, run));
    }
    double length = jobs.stream().mapToDouble(Run::gap).sum();
    double rest = window % length;
    double most = 0;
    double span = 0;
    double work = 0;
    for (int first = 0, last = 0; first < jobs.size(); first++) {
      for (; span + jobs.get(last).gap() <= rest; last = (last + 1) % jobs.size()) {
        span += (double) jobs.get(last).gap();
        work += (double) jobs.get(last).work();
      }
      most = Math.max(most, work + Math.min((double) jobs.get(last).work(), rest - span));
      span -= (double) jobs.get(first).gap();
      work -= (double) jobs.get(first).work();
    }
    return most + Math.floor(window / length) * jobs.stream().mapToDouble(Run::work).sum();
  }
}
