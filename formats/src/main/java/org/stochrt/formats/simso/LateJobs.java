package org.stochrt.formats.simso;

import com.google.common.collect.ImmutableSortedMultiset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.stochrt.formats.imported.Bias;
import org.stochrt.formats.imported.Demand;
import org.stochrt.formats.imported.Notes;

/** Notes the habits of SimSo that matter only where a job could be late. */
final class LateJobs {
  /**
   * A task, with its times in milliseconds.
   *
   * @param escapesAbort whether SimSo may let a late job run on that it is told to abort
   */
  record Member(
      String name, long priority, double work, double gap, double deadline, boolean escapesAbort) {}

  private final List<Member> members = new ArrayList<>();

  void add(Member task) {
    members.add(task);
  }

  void note(SimsoPlatform platform, Notes notes) {
    String policy = platform.policy().name();
    if (policy.equals("edf")
        && members.stream().mapToDouble(m -> m.work() / Math.min(m.gap(), m.deadline())).sum()
            <= 1) {
      return;
    }
    if (platform.scheduler().equals("EDF") && members.size() > 2) {
      notes.assume(
          "of waiting jobs with equal deadlines the earlier release wins, whereas in SimSo the task"
              + " listed first does");
    }
    List<Demand> all = demands(policy);
    var ranks = ImmutableSortedMultiset.copyOf(all.stream().map(Demand::priority).toList());
    for (int i = 0; i < members.size(); i++) {
      Member task = members.get(i);
      long rank = all.get(i).priority();
      boolean requeued =
          platform.scheduler().matches("FP|RM")
              && ranks.count(rank) > 1
              && rank < ranks.elementSet().last();
      if (!(requeued || task.escapesAbort()) || all.get(i).endsWithin(task.deadline(), all)) {
        continue;
      }
      if (requeued) {
        notes.only(
            task.name(),
            Bias.EITHER,
            "SimSo puts a preempted job of %s behind others of its priority, which is not"
                + " modelled");
      }
      if (task.escapesAbort()) {
        notes.unmodelled(
            task.name(),
            "on a slow processor SimSo does not abort a job of %s that has run for WCET");
      }
    }
  }

  private List<Demand> demands(String policy) {
    List<Double> gaps = members.stream().map(Member::gap).distinct().sorted().toList();
    List<Demand> all = new ArrayList<>();
    for (Member task : members) {
      long rank =
          switch (policy) {
            case "fixed-priority" -> task.priority();
            case "rate-monotonic" -> -Collections.binarySearch(gaps, task.gap());
            default -> 0;
          };
      all.add(new Demand(rank, task.work(), task.gap(), 0));
    }
    return all;
  }
}
