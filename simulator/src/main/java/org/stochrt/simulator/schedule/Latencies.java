package org.stochrt.simulator.schedule;

import java.util.List;
import java.util.SplittableRandom;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.model.rules.DataFlow;

/** Notes one chain's latencies. Of the events, which come at any instant, it takes a sample. */
final class Latencies implements DataFlow.Sink {

  final DataFlow flow;

  private final Chain chain;
  private final ObjectiveTracker.Log log;
  private final long spacing;

  /** It spaces the sample. Schedules that shared it would all err alike. */
  SplittableRandom random = new SplittableRandom(0);

  private long skip;

  Latencies(Chain chain, List<Task> tasks, ObjectiveTracker.Log log) {
    this.chain = chain;
    this.log = log;
    flow = new DataFlow(chain, tasks, ObjectiveTracker.horizon(chain, tasks), this);
    spacing =
        (long)
            tasks.stream()
                .filter(task -> chain.path().contains(task.name()))
                .mapToDouble(task -> task.period().mean())
                .min()
                .orElseThrow();
  }

  @Override
  public void latencies(long first, long last, long end, boolean answered) {
    long start = first + skip;
    // Gaps of any length up to the spacing leave no phase of the schedule out.
    for (;
        start <= last;
        start += chain.from() == Chain.Start.EVENT ? 1 + random.nextLong(spacing + 1) : 1) {
      log.add(
          answered ? end - start : Outcomes.UNFINISHED,
          !answered || end - start > chain.deadline());
    }
    skip = start - last - 1;
  }
}
