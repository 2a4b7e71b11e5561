package org.stochrt.simulator.estimate;

import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.model.Trait;

/** The share of the long run that follows values which a run is too short to draw. */
final class UnsampledTails {

  private final RunSetup setup;
  private final double[] overruns;
  private final BitSet measured = new BitSet();
  private final Aftermaths aftermaths;

  /** Looks at a run that has ended. */
  UnsampledTails(Run run) {

    setup = run.setup;
    overruns =
        setup.tasks.stream()
            .mapToDouble(
                task ->
                    TailMoments.excess(task.execution(), Load.RARE, Load.lifetime(task))
                        / task.period().mean())
            .toArray();
    Set<String> wanted =
        Stream.concat(
                setup.asked.stream().map(Task::name),
                setup.scope.tracked().stream()
                    .filter(one -> setup.asked.contains(one.task()))
                    .flatMap(
                        one ->
                            one.objective() instanceof Chain chain
                                ? chain.path().stream()
                                : Stream.empty()))
            .collect(Collectors.toSet());
    IntStream.range(0, setup.tasks.size())
        .filter(task -> wanted.contains(setup.tasks.get(task).name()) && needsPairedRuns(run, task))
        .forEach(measured::set);
    aftermaths = new Aftermaths(run, measured);
  }

  /** Behind a backlog that keeps growing no paired runs merge, and no one value matters. */
  private boolean needsPairedRuns(Run run, int index) {
    Task task = setup.tasks.get(index);
    boolean proven =
        setup.levels.load(index).regime() == Load.Regime.STABLE
            && Trait.MONOTONE.holds(setup.request.taskSet(), task);

    return !proven
        && setup.levels.starvedMiss(index).isEmpty()
        && !run.wasShedInLevel(index)
        && !(Load.runsOn(task) && run.sample(index).missesAll() && run.queuedFor(index) > 0);
  }

  /**
   * Returns the share of a task's jobs of which the run can say nothing. Where more work is never
   * better and the level is stable, it is worked off in the room that is left. Values no rarer than
   * {@link Load#RARE} are then part of the level's memory already. Anywhere else it is measured.
   */
  double share(int task) {
    if (measured.get(task)) {
      return aftermaths.share(task);
    }
    double work = setup.levels.delaying(task).mapToDouble(other -> overruns[other]).sum();
    return work == 0 ? 0 : Math.min(1, work * setup.levels.aftermath(task));
  }
}
