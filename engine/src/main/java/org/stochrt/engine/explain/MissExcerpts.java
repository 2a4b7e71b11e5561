package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.model.Level;

/**
 * Finds the stretch of a schedule around its worst miss, or else a rare miss, or else its start.
 */
record MissExcerpts(Schedules schedules, Analysis analysis) {
  /** The jobs searched for a miss, over all cores. */
  private static final long SEARCHED = 200_000;

  /** The share of the effort for drawing a rare miss. */
  private static final double RARE_SHARE = 0.02;

  Excerpt find() {
    long separate = analysis.spec().tasks().stream().map(TaskSpec::core).distinct().count();
    History history = History.simulated(schedules, SEARCHED / separate);

    return analysis.tasks().stream()
        .sorted(Comparator.comparing(TaskAnalysis::verdict).reversed())
        .flatMap(
            task ->
                history.tasks().stream()
                    .filter(own -> own.task().name().equals(task.task().name())))
        .flatMap(task -> task.worst().stream())
        .findFirst()
        .map(miss -> history.around(List.of(miss)).get(0))
        .map(
            found ->
                new Excerpt(
                    found.timebase(),
                    found.tasks(),
                    found.processors(),
                    found.from(),
                    found.to(),
                    found.jobs(),
                    found.late(),
                    "Its task's worst miss in one run from an empty start. " + found.caption()))
        .or(this::rareMiss)
        .orElseGet(() -> start(history.cores()));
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
                        Math.max(miss.busyFrom(), end - (long) widest(miss.core().tasks())),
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

  /** Shows all processors where the set describes them, and else the core of the first task. */
  private Excerpt start(List<TaskSet> cores) {
    String label = analysis.tasks().get(0).task().core();
    List<TaskSet> shown =
        cores.stream()
            .filter(
                core -> !core.processors().isEmpty() || core.tasks().get(0).core().equals(label))
            .toList();
    List<Task> tasks = shown.stream().flatMap(core -> core.tasks().stream()).toList();
    double longest = tasks.stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
    return filled(
        new Excerpt(
            shown.get(0).timebase(),
            tasks,
            shown.get(0).processors(),
            0,
            (long) Math.ceil(Math.min(2 * longest, widest(tasks))),
            new ArrayList<>(),
            Optional.empty(),
            String.format(Locale.ROOT, "No job missed its deadline among the first %,d", SEARCHED)
                + " of one run, which does not rule out rarer misses. This is the start of that run"
                + (shown.size() == 1 ? onCore(shown.get(0)) : "")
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

  private static double widest(List<Task> tasks) {
    return Excerpt.MOST_JOBS / Level.rate(tasks);
  }
}
