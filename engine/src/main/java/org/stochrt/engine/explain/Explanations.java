package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.stochrt.api.Chain;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Trace;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.Verdict;

/**
 * What a report shows beside the results of an analysis. Each part is simulated when it is asked
 * for, and the task set and the settings alone decide it.
 */
public final class Explanations {
  /** The most jobs to follow for the causes of misses at normal effort, over all cores. */
  private static final long JOBS = 400_000;

  /** Only this many chains get an excerpt, the worst verdicts first. */
  private static final int MOST_CHAINS = 5;

  private final Analysis analysis;
  private final TimeModel model;
  private final Schedules schedules;

  /** Prepares the explanations, given the settings of the analysis. */
  public Explanations(Stochrt engine, Analysis analysis, Settings settings) {
    this.analysis = analysis;
    Optional<Finding> ground = ground(analysis);
    model = ground.map(Finding::model).orElse(TimeModel.STATED);
    schedules =
        new Schedules(
            engine,
            analysis.spec(),
            switch (model) {
              case REPLAY -> settings.withAnalyzers(ground.orElseThrow().label());
              case MARKOV -> settings.withAnalyzers(List.of()).withDependence(Dependence.MARKOV);
              case STATED, INDEPENDENT -> settings.withAnalyzers(List.of());
            });
  }

  /** Returns the finding that sets the highest miss among the tasks whose traces have an order. */
  private static Optional<Finding> ground(Analysis analysis) {
    return analysis.tasks().stream()
        .flatMap(
            task ->
                task
                    .headline(Question.LONG_RUN)
                    .map(
                        shown ->
                            task.replay()
                                .filter(
                                    replay ->
                                        shown.isPrediction()
                                            && replay.result().miss()
                                                > shown.result().details().number("fit").orElse(0))
                                .orElse(shown))
                    .stream())
        .filter(found -> found.model() == TimeModel.MARKOV || found.model() == TimeModel.REPLAY)
        .max(Comparator.comparingDouble(found -> found.result().miss()));
  }

  /** Returns the analysis. */
  public Analysis analysis() {
    return analysis;
  }

  /** Returns what the schedules take measured times to be. */
  public TimeModel model() {
    return model;
  }

  /** Returns the causes for each task whose limit is violated, or likely so. */
  public Map<String, MissCauses> causesOfBrokenLimits() {
    return causes(
        analysis.tasks().stream()
            .filter(task -> task.verdict().compareTo(Verdict.UNKNOWN) > 0)
            .toList());
  }

  /**
   * Returns the causes by task. One that no simulated job misses, or that cannot be run, has none.
   */
  public Map<String, MissCauses> causes(List<TaskAnalysis> tasks) {
    Set<String> names = tasks.stream().map(task -> task.task().name()).collect(Collectors.toSet());
    long jobs =
        (long) (JOBS * Math.sqrt(schedules.settings().work() / Settings.DEFAULT.work()))
            / analysis.spec().tasks().stream().map(TaskSpec::core).distinct().count();
    return unlessRefused(
        names,
        () -> {
          Map<String, TimeAccounts> byCore = new HashMap<>();
          schedules.follow(
              core ->
                  byCore.computeIfAbsent(
                      core.tasks().get(0).core(), label -> new TimeAccounts(core, names, jobs)));
          Map<String, MissCauses> found = new LinkedHashMap<>();
          for (TaskAnalysis task : tasks) {
            String name = task.task().name();
            requireNonNull(byCore.get(task.task().core()))
                .causes(name)
                .ifPresent(causes -> found.put(name, causes));
          }
          return found;
        });
  }

  /**
   * Returns the schedule around the worst miss of the task with the worst verdict.
   *
   * @throws InputException if it cannot be run
   */
  public Excerpt worstMiss() {
    return new MissExcerpts(schedules, analysis).find();
  }

  /** Returns, by the name of its chain, the way that the first late data took. */
  public Map<String, Excerpt> lateData() {
    Set<String> names =
        analysis.chains().stream()
            .filter(found -> found.headline().stream().anyMatch(shown -> shown.result().miss() > 0))
            .sorted(Comparator.comparing(ObjectiveAnalysis<Chain>::verdict).reversed())
            .limit(MOST_CHAINS)
            .map(found -> found.objective().name())
            .collect(Collectors.toSet());
    return unlessRefused(names, () -> new ChainExcerpts(schedules).find(names));
  }

  /** Describes one of the task set's traces. */
  public TraceProfile profile(Trace trace) {
    return schedules.engine().profile(trace, Map.of());
  }

  /** The results stand without an explanation, and {@link #worstMiss} gives the reason. */
  private static <T> Map<String, T> unlessRefused(
      Set<String> wanted, Supplier<Map<String, T>> simulation) {
    try {
      return wanted.isEmpty() ? Map.of() : simulation.get();
    } catch (InputException | PluginException e) {
      return Map.of();
    }
  }
}
