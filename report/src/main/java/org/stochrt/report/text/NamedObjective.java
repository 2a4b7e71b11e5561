package org.stochrt.report.text;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.ResponseTime;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.TaskAnalysis;

/**
 * A chain or a burst under the name that tables and notes give it.
 *
 * @param name such as {@code chain pipe} or {@code t2, 3 misses in 10 jobs}
 * @param found its results and verdict
 */
public record NamedObjective(String name, ObjectiveAnalysis<?> found) {
  /** Returns the chains, and then the bursts. */
  public static List<NamedObjective> all(Analysis analysis) {
    return Stream.concat(
            chains(analysis).stream(),
            analysis.tasks().stream().flatMap(task -> bursts(task).stream()))
        .toList();
  }

  /** Returns the chains. */
  public static List<NamedObjective> chains(Analysis analysis) {
    return analysis.chains().stream()
        .map(
            chain ->
                new NamedObjective(
                    (chain.objective().from() == Chain.Start.AGE ? "age of " : "chain ")
                        + chain.objective(),
                    chain))
        .toList();
  }

  /** Returns a task's bursts. */
  public static List<NamedObjective> bursts(TaskAnalysis task) {
    return task.bursts().stream()
        .map(burst -> new NamedObjective(task.task().name() + ", " + burst.objective(), burst))
        .toList();
  }

  /** Returns whether a limit is stated. */
  public boolean hasLimit() {
    return found.objective().limit().isPresent();
  }

  /** Returns the share with its guarantee, if any analyzer gave one. */
  public Optional<String> share() {
    return found.headline().map(Phrases::miss);
  }

  /** Returns a chain's latencies: those of the result shown, if it has them. */
  public Optional<ResponseTime> latencies() {
    return Stream.concat(found.headline().stream(), found.findings().stream())
        .flatMap(finding -> finding.result().responseTime().stream())
        .findFirst();
  }

  /** Returns the first value that a result's details give for a key. */
  public OptionalDouble detail(String key) {
    return found.findings().stream()
        .flatMapToDouble(finding -> finding.result().details().number(key).stream())
        .findFirst();
  }
}
