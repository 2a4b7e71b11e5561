package org.stochrt.report.html;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Dependence;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.TimeModel;
import org.stochrt.report.data.JobCollector;
import org.stochrt.report.explain.TypicalMiss;

/** Simulates a schedule, and shows it around its first deadline miss. */
final class ScheduleSection {
  /** The jobs searched for a miss, over all cores. */
  private static final long SEARCHED = 200_000;

  /** The window narrows until it holds about this many releases. */
  private static final int SHOWN = 500;

  /** The share of the effort for drawing a rare miss. */
  private static final double RARE_SHARE = 0.02;

  private final Stochrt engine;
  private final Analysis analysis;
  private final Settings settings;
  private final TimeModel model;

  ScheduleSection(Stochrt engine, Analysis analysis, Settings settings) {
    this.engine = engine;
    this.analysis = analysis;
    Optional<Finding> ground = ground(analysis);
    model = ground.map(Finding::model).orElse(TimeModel.STATED);
    this.settings =
        switch (model) {
          case REPLAY -> settings.withAnalyzers(ground.orElseThrow().label());
          case MARKOV -> settings.withAnalyzers(List.of()).withDependence(Dependence.MARKOV);
          case STATED, INDEPENDENT -> settings.withAnalyzers(List.of());
        };
  }

  /**
   * Returns the finding that sets the highest miss among the tasks with traces, so that the
   * schedule follows its model.
   */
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

  Section section(String heading) {
    var section = new Section(heading);
    if (model != TimeModel.STATED) {
      section.say(
          model == TimeModel.REPLAY
              ? "The traces are replayed in their recorded order."
              : "Measured times are drawn from their Markov models.");
    }
    if (analysis.tasks().size() < analysis.spec().tasks().size()) {
      section.say("Only the misses of the tasks asked for count here.");
    }
    try {
      describe(section);
    } catch (InputException | PluginException e) {
      section.say("No schedule can be shown: " + e.getMessage());
    }
    return section;
  }

  private void describe(Section section) {
    Set<String> wanted =
        analysis.tasks().stream().map(task -> task.task().name()).collect(Collectors.toSet());
    long separate = analysis.tasks().stream().map(task -> task.task().core()).distinct().count();
    Map<TaskSet, FirstMiss> searches = new LinkedHashMap<>();
    engine.simulate(
        analysis.spec(),
        settings,
        core -> {
          boolean watched = core.tasks().stream().anyMatch(task -> wanted.contains(task.name()));
          var search = new FirstMiss(wanted, watched ? SEARCHED / separate : 0);
          searches.put(core, search);
          return search;
        });
    searches.entrySet().stream()
        .flatMap(
            search -> search.getValue().miss().map(due -> Map.entry(search.getKey(), due)).stream())
        .min(Comparator.comparingLong(found -> found.getValue().deadline()))
        .ifPresentOrElse(
            found -> showMiss(section, found.getKey(), found.getValue()),
            () -> {
              if (!showRareMiss(section)) {
                showStart(
                    section, coreOf(searches.keySet(), analysis.tasks().get(0).task().name()));
              }
            });
  }

  /** Shows how the task that misses most often does so, and returns whether that could be done. */
  private boolean showRareMiss(Section section) {
    ToDoubleFunction<TaskAnalysis> low =
        task -> task.headline(Question.LONG_RUN).map(found -> found.result().low()).orElse(0.0);
    Optional<TaskAnalysis> missing =
        analysis.tasks().stream()
            .filter(task -> low.applyAsDouble(task) > 0)
            .max(Comparator.comparingDouble(low));
    if (missing.isEmpty()) {
      return false;
    }
    try {
      TypicalMiss miss =
          TypicalMiss.draw(
              engine,
              analysis.spec(),
              settings.withWork(settings.work() * RARE_SHARE),
              missing.get().task().name());
      long end = miss.missed().deadline() + 1;
      var gantt =
          new Gantt(
              miss.core().timebase(),
              miss.core().tasks(),
              Math.max(miss.busyFrom(), end - (long) widest(miss.core())),
              end);
      miss.jobs().forEach(gantt::add);
      section
          .say(
              "A plain run shows no miss, so this one is drawn from weighted samples"
                  + onCore(miss.core())
                  + ": "
                  + miss.sentence()
                  + ".")
          .add(gantt);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private static TaskSet coreOf(Set<TaskSet> cores, String name) {
    return cores.stream()
        .filter(core -> core.tasks().stream().anyMatch(task -> task.name().equals(name)))
        .findFirst()
        .orElseThrow();
  }

  private void showMiss(Section section, TaskSet core, FirstMiss.Due due) {
    double span =
        Math.min(2.0 * (double) Math.max(1, due.deadline() - due.nominal()), widest(core));
    long from = Math.max(0, due.deadline() - (long) Math.ceil(0.8 * span));
    section
        .say(
            "The first miss in one run from an empty start"
                + onCore(core)
                + ": job "
                + due.job()
                + " of "
                + due.task()
                + ", due at "
                + Gantt.time(core.timebase(), due.deadline())
                + ".")
        .add(gantt(core, from, Math.max(due.deadline() + 1, from + (long) span)));
  }

  private void showStart(Section section, TaskSet core) {
    double longest =
        core.tasks().stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
    section
        .say(
            "No job missed its deadline among the first "
                + String.format(Locale.ROOT, "%,d", SEARCHED)
                + " of one run, which does not rule out rarer misses. This is the start of that run"
                + onCore(core)
                + ".")
        .add(gantt(core, 0, (long) Math.ceil(Math.min(2 * longest, widest(core)))));
  }

  private static String onCore(TaskSet core) {
    String label = core.tasks().get(0).core();
    return label.isEmpty() ? "" : ", on core " + label;
  }

  private static double widest(TaskSet core) {
    return SHOWN / core.tasks().stream().mapToDouble(task -> 1 / task.period().mean()).sum();
  }

  /** Runs the same schedule again: the seed makes that cheaper than keeping every job. */
  private Gantt gantt(TaskSet core, long from, long to) {
    var gantt = new Gantt(core.timebase(), core.tasks(), from, to);
    String label = core.tasks().get(0).core();
    engine.simulate(
        analysis.spec(),
        settings,
        other ->
            new JobCollector(
                other.tasks().get(0).core().equals(label) ? Long.MAX_VALUE : 0, to, gantt::add));
    return gantt;
  }
}
