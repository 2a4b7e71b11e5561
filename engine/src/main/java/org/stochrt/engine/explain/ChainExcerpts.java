package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Level;

/** Finds the stretches of a schedule in which the first late data of some chains travelled. */
record ChainExcerpts(Schedules schedules) {
  /** The jobs searched for late data, over all cores. */
  private static final double SEARCHED = 100_000;

  /** Returns an excerpt for each of the named chains whose data was late. */
  Map<String, Excerpt> find(Set<String> names) {
    List<TaskSet> cores = schedules.cores();
    Map<Chain, List<Task>> lanes = new LinkedHashMap<>();
    for (TaskSet core : cores) {
      for (Task task : core.tasks()) {
        for (Objective objective : core.objectives(task)) {
          if (objective instanceof Chain chain && names.contains(chain.name())) {
            lanes.put(chain, neighbours(chain, core));
          }
        }
      }
    }
    Map<Chain, LateLatencies> followed = new LinkedHashMap<>();
    lanes.forEach((chain, tasks) -> followed.put(chain, new LateLatencies(chain, tasks)));
    List<Task> all = lanes.values().stream().flatMap(List::stream).distinct().toList();
    schedules.jobs(
        all,
        (long) (SEARCHED / Level.rate(all)),
        job -> followed.values().forEach(own -> own.add(job)));
    Map<String, Excerpt> found = new HashMap<>();
    followed.forEach(
        (chain, own) ->
            own.late().stream()
                .findFirst()
                .ifPresent(
                    late ->
                        found.put(
                            chain.name(),
                            around(late, requireNonNull(lanes.get(chain)), cores.get(0)))));
    schedules.jobs(
        all,
        found.values().stream().mapToLong(Excerpt::to).max().orElse(0),
        job ->
            found.values().stream()
                .filter(excerpt -> shows(excerpt, job))
                .forEach(excerpt -> excerpt.offer(job)));
    return found;
  }

  /** Returns the tasks of the cores that a chain passes. */
  private static List<Task> neighbours(Chain chain, TaskSet core) {
    Set<String> labels =
        core.joined().stream()
            .filter(task -> chain.path().contains(task.name()))
            .map(Task::core)
            .collect(Collectors.toSet());
    return core.joined().stream().filter(task -> labels.contains(task.core())).toList();
  }

  private static Excerpt around(LateLatencies.Late late, List<Task> tasks, TaskSet any) {
    Timebase timebase = any.timebase();
    long margin = 1 + (late.end() - late.start()) / 20;
    long from = Math.max(0, late.start() - margin);
    long to = late.end() + margin;
    return new Excerpt(
        timebase,
        tasks,
        any.processors(),
        from,
        to,
        new ArrayList<>(),
        Optional.of(late),
        "The first late data in one run from an empty start takes "
            + Figures.instant(timebase, late.end() - late.start())
            + " from "
            + Figures.instant(timebase, late.start())
            + ", through "
            + late.hops().stream()
                .map(hop -> "job " + hop.job() + " of " + hop.task())
                .collect(Collectors.joining(", "))
            + (isCrowded(tasks, to - from) ? ". Only those jobs are shown." : "."));
  }

  private static boolean isCrowded(List<Task> tasks, long ticks) {
    return Level.rate(tasks) * (double) ticks > Excerpt.MOST_JOBS;
  }

  private static boolean shows(Excerpt excerpt, ScheduledJob job) {
    return !isCrowded(excerpt.tasks(), excerpt.to() - excerpt.from())
        || excerpt.late().orElseThrow().hops().stream()
            .anyMatch(
                hop ->
                    hop.job() == job.arrival().index()
                        && hop.task().equals(job.arrival().task().name()));
  }
}
