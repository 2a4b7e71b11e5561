package org.stochrt.report.text;

import java.util.Optional;
import org.stochrt.api.Chain;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.MissRate;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.text.Figures;

/**
 * A limit on the misses in some time, with what turns a ratio into that unit.
 *
 * @param jobs the jobs, or a chain's latencies, in that time
 */
public record MissesInTime(MissRate limit, double jobs) {
  /** Returns that of a task, if it states its limit so. */
  public static Optional<MissesInTime> of(Analysis analysis, Task task) {
    return analysis.spec().tasks().stream()
        .filter(own -> own.missRate().isPresent() && own.name().equals(task.name()))
        .findAny()
        .flatMap(TaskSpec::missRate)
        .map(
            limit ->
                new MissesInTime(limit, limit.jobs(task.period().mean(), analysis.timebase())));
  }

  /** Returns that of a chain. */
  public static Optional<MissesInTime> of(Analysis analysis, Objective objective) {
    if (!(objective instanceof Chain chain)) {
      return Optional.empty();
    }
    String counted = chain.from() == Chain.Start.AGE ? chain.last() : chain.path().get(0);
    return analysis.spec().chains().stream()
        .filter(own -> own.name().equals(chain.name()))
        .findAny()
        .flatMap(ChainSpec::missRate)
        .flatMap(
            limit ->
                analysis.tasks().stream()
                    .flatMap(task -> task.taskSet().joined().stream())
                    .filter(task -> task.name().equals(counted))
                    .findAny()
                    .map(
                        task ->
                            new MissesInTime(
                                limit, limit.jobs(task.period().mean(), analysis.timebase()))));
  }

  /** Returns a ratio's range in this unit. Its guarantee stands beside the ratio. */
  String range(Finding finding) {
    Result result = finding.result();
    if (result.guarantee() == Guarantee.EXACT || result.guarantee() == Guarantee.APPROXIMATION) {
      return Figures.significant(jobs * result.miss(), 3) + "/" + limit.per();
    }
    return (result.low() > 0
            ? Figures.lower(jobs * result.low()) + "–"
            : result.high() > 0 ? "up to " : "")
        + Figures.upper(jobs * result.high())
        + "/"
        + limit.per();
  }
}
