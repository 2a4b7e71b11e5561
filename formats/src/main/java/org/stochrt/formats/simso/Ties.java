package org.stochrt.formats.simso;

import com.google.common.collect.ImmutableSortedMultiset;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.stochrt.formats.imported.Bias;
import org.stochrt.formats.imported.Demand;
import org.stochrt.formats.imported.Notes;

/** Notes where SimSo's order among jobs of equal rank could decide which of them misses. */
final class Ties {
  private record Member(String name, long priority, double work, double gap, double deadline) {}

  private final List<Member> members = new ArrayList<>();

  void add(
      String name, long priority, Optional<BigDecimal> wcet, BigDecimal gap, BigDecimal deadline) {
    double work = wcet.map(BigDecimal::doubleValue).orElse(Double.POSITIVE_INFINITY);
    members.add(new Member(name, priority, work, gap.doubleValue(), deadline.doubleValue()));
  }

  void note(String scheduler, Notes notes) {
    if (scheduler.equals("FP")) {
      noteRequeued(members.stream().map(Member::priority).toList(), notes);
    } else if (scheduler.equals("RM")) {
      List<Double> gaps = members.stream().map(Member::gap).distinct().sorted().toList();
      noteRequeued(
          members.stream().map(m -> -(long) Collections.binarySearch(gaps, m.gap())).toList(),
          notes);
    } else if (scheduler.equals("EDF")
        && members.size() > 2
        && members.stream().mapToDouble(m -> m.work() / Math.min(m.gap(), m.deadline())).sum()
            > 1) {
      notes.assume(
          "of waiting jobs with equal deadlines the earlier release wins, whereas in SimSo the task"
              + " listed first does");
    }
  }

  private void noteRequeued(List<Long> ranks, Notes notes) {
    List<Demand> all = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      all.add(new Demand(ranks.get(i), members.get(i).work(), members.get(i).gap(), 0));
    }
    var levels = ImmutableSortedMultiset.copyOf(ranks);
    for (int i = 0; i < members.size(); i++) {
      if (levels.count(ranks.get(i)) > 1
          && ranks.get(i) < levels.elementSet().last()
          && !all.get(i).endsWithin(members.get(i).deadline(), all)) {
        notes.only(
            members.get(i).name(),
            Bias.EITHER,
            "SimSo puts a preempted job of %s behind others of its priority, which is not"
                + " modelled");
      }
    }
  }
}
