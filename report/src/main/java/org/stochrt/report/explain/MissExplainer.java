package org.stochrt.report.explain;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;

/**
 * Simulates a schedule to say why tasks miss. The task set and the settings alone decide the
 * figures.
 */
public final class MissExplainer {
  /** The most jobs to follow at normal effort, over all cores. */
  private static final long JOBS = 400_000;

  private MissExplainer() {}

  /** Explains each task whose limit is violated, or likely so. */
  public static Map<String, MissCauses> ofBrokenLimits(
      Stochrt engine, Analysis analysis, Settings settings) {
    return of(
        engine,
        analysis,
        settings,
        analysis.tasks().stream()
            .filter(task -> task.verdict().compareTo(Verdict.UNKNOWN) > 0)
            .toList());
  }

  /**
   * Returns the causes by task. One that no simulated job misses, or that cannot be run, has none.
   */
  public static Map<String, MissCauses> of(
      Stochrt engine, Analysis analysis, Settings settings, List<TaskAnalysis> tasks) {
    if (tasks.isEmpty()) {
      return Map.of();
    }
    Set<String> names = tasks.stream().map(task -> task.task().name()).collect(Collectors.toSet());
    double effort = Math.sqrt(settings.work() / Settings.DEFAULT.work());
    long jobs =
        (long) (JOBS * effort)
            / analysis.spec().tasks().stream().map(TaskSpec::core).distinct().count();
    Map<String, TimeAccounts> byCore = new HashMap<>();
    try {
      engine.simulate(
          analysis.spec(),
          settings.withAnalyzers(tracer(engine, analysis)),
          core -> {
            var accounts = new TimeAccounts(core, names, jobs);
            byCore.put(core.tasks().get(0).core(), accounts);
            return accounts;
          });
    } catch (InputException | PluginException e) {
      // The results stand without an explanation.
      return Map.of();
    }
    Map<String, MissCauses> found = new LinkedHashMap<>();
    for (TaskAnalysis task : tasks) {
      String name = task.task().name();
      requireNonNull(byCore.get(task.task().core()))
          .causes(name)
          .ifPresent(causes -> found.put(name, causes));
    }
    return found;
  }

  /** Where traces were replayed, their order may be the very reason for the misses. */
  private static List<Selection> tracer(Stochrt engine, Analysis analysis) {
    return analysis.tasks().stream()
        .flatMap(task -> task.replay().stream())
        .filter(
            replay ->
                engine.extensions().analyzers().stream()
                    .anyMatch(
                        analyzer ->
                            analyzer instanceof ScheduleTracer
                                && analyzer.name().equals(replay.analyzer())))
        .limit(1)
        .map(replay -> Selection.parse(replay.label()))
        .toList();
  }
}
