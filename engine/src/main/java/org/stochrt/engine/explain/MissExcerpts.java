package org.stochrt.engine.explain;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.text.Figures;

/**
 * Finds the stretch of a schedule around its first miss, or else a rare miss, or else its start.
 */
record MissExcerpts(Schedules schedules, Analysis analysis) {
  /** The jobs searched for a miss, over all cores. */
  private static final long SEARCHED = 200_000;

  /** The share of the effort for drawing a rare miss. */
  private static final double RARE_SHARE = 0.02;

  Excerpt find() {
    Set<String> wanted =
        analysis.tasks().stream().map(task -> task.task().name()).collect(Collectors.toSet());
    long separate = analysis.tasks().stream().map(task -> task.task().core()).distinct().count();
    Map<TaskSet, FirstMiss> searches = new LinkedHashMap<>();
    schedules.follow(
        core -> {
          boolean watched = core.tasks().stream().anyMatch(task -> wanted.contains(task.name()));
          return searches.computeIfAbsent(
              core, key -> new FirstMiss(wanted, watched ? SEARCHED / separate : 0));
        });
    String label = analysis.tasks().get(0).task().core();
    return searches.entrySet().stream()
        .flatMap(
            search -> search.getValue().miss().map(due -> Map.entry(search.getKey(), due)).stream())
        .min(Comparator.comparingLong(found -> found.getValue().deadline()))
        .map(found -> around(found.getKey(), found.getValue()))
        .or(this::rareMiss)
        .orElseGet(
            () ->
                start(
                    searches.keySet().stream()
                        .filter(core -> core.tasks().get(0).core().equals(label))
                        .findFirst()
                        .orElseThrow()));
  }

  private Excerpt around(TaskSet core, FirstMiss.Due due) {
    double span =
        Math.min(
            2.0
                * (double)
                    Math.max(
                        core.tasks().stream()
                            .filter(task -> task.name().equals(due.task()))
                            .mapToLong(Task::minDeadline)
                            .min()
                            .orElse(1),
                        due.deadline() - due.nominal()),
            widest(core));
    long from = Math.max(0, due.deadline() - (long) Math.ceil(0.8 * span));
    return filled(
        Excerpt.of(
            core,
            from,
            Math.max(due.deadline() + 1, from + (long) span),
            "The first miss in one run from an empty start"
                + onCore(core)
                + ": job "
                + due.job()
                + " of "
                + due.task()
                + ", which missed at "
                + Figures.instant(core.timebase(), due.deadline())
                + "."));
  }

  /** Shows how the task that misses most often does so, if that can be done. */
  private Optional<Excerpt> rareMiss() {
    ToDoubleFunction<TaskAnalysis> low =
        task -> task.headline(Question.LONG_RUN).map(found -> found.result().low()).orElse(0.0);
    Settings settings = schedules.settings();
    try {
      return analysis.tasks().stream()
          .filter(task -> low.applyAsDouble(task) > 0)
          .max(Comparator.comparingDouble(low))
          .map(
              task ->
                  TypicalMiss.draw(
                      schedules.with(settings.withWork(settings.work() * RARE_SHARE)),
                      task.task().name()))
          .map(
              miss -> {
                long end = miss.missed().deadline() + 1;
                Excerpt excerpt =
                    Excerpt.of(
                        miss.core(),
                        Math.max(miss.busyFrom(), end - (long) widest(miss.core())),
                        end,
                        "A plain run shows no miss, so this one is drawn from weighted samples"
                            + onCore(miss.core())
                            + ": "
                            + miss.sentence()
                            + ".");
                miss.jobs().forEach(excerpt::offer);
                return excerpt;
              });
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private Excerpt start(TaskSet core) {
    double longest =
        core.tasks().stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
    return filled(
        Excerpt.of(
            core,
            0,
            (long) Math.ceil(Math.min(2 * longest, widest(core))),
            String.format(Locale.ROOT, "No job missed its deadline among the first %,d", SEARCHED)
                + " of one run, which does not rule out rarer misses. This is the start of that run"
                + onCore(core)
                + "."));
  }

  /** Runs the same schedule again: the seed makes that cheaper than keeping every job. */
  private Excerpt filled(Excerpt excerpt) {
    schedules.jobs(excerpt.tasks(), excerpt.to(), excerpt::offer);
    return excerpt;
  }

  private static String onCore(TaskSet core) {
    String label = core.tasks().get(0).core();
    return label.isEmpty() ? "" : ", on core " + label;
  }

  private static double widest(TaskSet core) {
    return Excerpt.MOST_JOBS / Schedules.rate(core.tasks());
  }
}
