package org.stochrt.report.html;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.stochrt.api.Chain;
import org.stochrt.api.InputException;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.report.data.DataPaths;
import org.stochrt.report.data.JobCollector;
import org.stochrt.report.data.ScheduledJob;

/** Simulates a schedule, and shows the way that each chain's first late data took. */
final class LateData {
  /** The jobs searched for late data, over all cores. */
  private static final double SEARCHED = 100_000;

  /**
   * With more releases than this in its stretch, a chart keeps only the jobs that held the data.
   */
  private static final double SHOWN = 500;

  /** Only this many chains get a chart, the worst verdicts first. */
  private static final int MOST_CHAINS = 5;

  private record Picture(DataPaths.Late late, Gantt gantt, long to, boolean crowded) {
    void add(ScheduledJob job) {
      if (!crowded
          || late.hops().stream()
              .anyMatch(
                  hop ->
                      hop.job() == job.arrival().index()
                          && hop.task().equals(job.arrival().task().name()))) {
        gantt.add(job);
      }
    }
  }

  private final Stochrt engine;
  private final Analysis analysis;
  private final Settings settings;
  private final Map<String, Picture> pictures = new HashMap<>();

  LateData(Stochrt engine, Analysis analysis, Settings settings) {
    this.engine = engine;
    this.analysis = analysis;
    this.settings = settings.withAnalyzers(List.of());
    List<Chain> chains =
        analysis.chains().stream()
            .filter(found -> found.headline().stream().anyMatch(shown -> shown.result().miss() > 0))
            .sorted(Comparator.comparing(ObjectiveAnalysis<Chain>::verdict).reversed())
            .limit(MOST_CHAINS)
            .map(ObjectiveAnalysis::objective)
            .toList();
    try {
      if (!chains.isEmpty()) {
        draw(chains);
      }
    } catch (InputException | PluginException e) {
      // The section on the schedule gives the reason.
      pictures.clear();
    }
  }

  private void draw(List<Chain> chains) {
    Map<Chain, DataPaths> paths = new LinkedHashMap<>();
    chains.forEach(chain -> paths.put(chain, new DataPaths(chain)));
    List<Task> shown =
        chains.stream().flatMap(chain -> neighbours(chain).stream()).distinct().toList();
    Set<String> cores = shown.stream().map(Task::core).collect(Collectors.toSet());
    simulate(
        cores, (long) (SEARCHED / rate(shown)), job -> paths.values().forEach(own -> own.add(job)));
    paths.forEach(
        (chain, own) ->
            own.late().stream()
                .findFirst()
                .ifPresent(late -> pictures.put(chain.name(), picture(chain, late))));
    simulate(
        cores,
        pictures.values().stream().mapToLong(Picture::to).max().orElse(0),
        job -> pictures.values().forEach(picture -> picture.add(job)));
  }

  private Picture picture(Chain chain, DataPaths.Late late) {
    long margin = 1 + (late.end() - late.start()) / 20;
    long from = Math.max(0, late.start() - margin);
    long to = late.end() + margin;
    List<Task> tasks = neighbours(chain);
    var gantt = new Gantt(analysis.timebase(), tasks, from, to);
    gantt.follow(late);
    return new Picture(late, gantt, to, rate(tasks) * (double) (to - from) > SHOWN);
  }

  /** Returns the tasks of the cores that a chain passes. */
  private List<Task> neighbours(Chain chain) {
    List<Task> joined = analysis.task(chain.last()).taskSet().joined();
    Set<String> cores =
        joined.stream()
            .filter(task -> chain.path().contains(task.name()))
            .map(Task::core)
            .collect(Collectors.toSet());
    return joined.stream().filter(task -> cores.contains(task.core())).toList();
  }

  private static double rate(List<Task> tasks) {
    return tasks.stream().mapToDouble(task -> 1 / task.period().mean()).sum();
  }

  private void simulate(Set<String> cores, long until, Consumer<ScheduledJob> sink) {
    engine.simulate(
        analysis.spec(),
        settings,
        core ->
            new JobCollector(
                cores.contains(core.tasks().get(0).core()) ? Long.MAX_VALUE : 0, until, sink));
  }

  /** Adds a chain's chart, if any of its data was late. */
  void addTo(Section section, String prefix, String chain) {
    Picture picture = pictures.get(chain);
    if (picture != null) {
      Timebase timebase = analysis.timebase();
      DataPaths.Late late = picture.late;
      section
          .say(
              prefix
                  + "The first late data in one run from an empty start takes "
                  + Gantt.time(timebase, late.end() - late.start())
                  + " from "
                  + Gantt.time(timebase, late.start())
                  + ", through "
                  + late.hops().stream()
                      .map(hop -> "job " + hop.job() + " of " + hop.task())
                      .collect(Collectors.joining(", "))
                  + (picture.crowded ? ". Only those jobs are shown." : "."))
          .add(picture.gantt);
    }
  }
}
