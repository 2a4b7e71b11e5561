package org.stochrt.engine.experiment;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.TaskSetSpec;

/**
 * Random task sets on a grid. Neighbouring indices cover it, so a partial run shows whole curves.
 *
 * @param repeats the number of sets at each point
 */
public record GeneratedSets(
    SetMaker maker, List<Double> utilizations, List<Integer> taskCounts, long repeats)
    implements TaskSets {
  /** Checks the grid. */
  public GeneratedSets {
    if (repeats < 1 || repeats > 1_000_000_000) {
      throw new InputException(
          "there are " + repeats + " sets at each point", "give from 1 to 1000000000");
    }
    taskCounts.forEach(
        tasks -> utilizations.forEach(utilization -> UUniFast.check(tasks, utilization)));
  }

  @Override
  public long size() {
    return repeats * utilizations.size() * taskCounts.size();
  }

  @Override
  public String identity() {
    return maker.identity() + ", " + utilizations + ", " + taskCounts;
  }

  @Override
  public Optional<String> formerIdentity(long count) {
    return count > repeats
        ? Optional.empty()
        : maker.formerIdentity().map(unused -> identity() + ", " + count);
  }

  @Override
  public boolean arePlain() {
    return maker.generator() instanceof UUniFast;
  }

  @Override
  public String file(long index) {
    return "";
  }

  @Override
  public OptionalDouble utilization(long index) {
    return OptionalDouble.of(utilizations.get((int) (index % utilizations.size())));
  }

  @Override
  public TaskSetSpec get(long index, long seed) {
    return maker.make(
        taskCounts.get((int) (index / utilizations.size() % taskCounts.size())),
        utilization(index).orElseThrow(),
        seed);
  }
}
