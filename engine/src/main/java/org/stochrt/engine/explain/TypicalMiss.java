package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.engine.Settings;
import org.stochrt.engine.text.Figures;

/**
 * A schedule in which a task misses in the way that it usually does, however rarely that is.
 *
 * @param jobs all its jobs, in order of release
 * @param missed the job that misses
 * @param busyFrom when the busy period began that it misses in
 */
public record TypicalMiss(
    TaskSet core, List<ScheduledJob> jobs, ScheduledJob.Arrival missed, long busyFrom) {
  /** A job has run long if no more than this share of its task's jobs are as long. */
  private static final double LONG = 0.1;

  /**
   * Draws one, from the analyzer that the settings name or else from the first that can.
   *
   * @throws InputException if none can, or the task is not seen to miss
   */
  public static TypicalMiss draw(Schedules schedules, String task) {
    Settings settings = schedules.settings();
    List<String> able =
        schedules.engine().extensions().analyzers().stream()
            .filter(TypicalMiss::canDraw)
            .map(Analyzer::name)
            .toList();
    if (able.isEmpty()) {
      throw new InputException(
          "no installed analyzer can show a rare miss",
          "put stochrt's analyzer modules on the class path");
    }
    Settings chosen =
        settings.analyzers().stream().anyMatch(named -> able.contains(named.name()))
            ? settings
            : settings.withAnalyzers(able.get(0));
    List<ScheduledJob> jobs = new ArrayList<>();
    Map<TaskSet, JobCollector> collectors = new HashMap<>();
    schedules
        .with(chosen.withTasks(List.of(task)))
        .follow(
            core ->
                collectors.computeIfAbsent(
                    core, key -> new JobCollector(Long.MAX_VALUE, Long.MAX_VALUE, jobs::add)));
    collectors.values().forEach(JobCollector::flush);
    List<ScheduledJob.Run> runs =
        jobs.stream()
            .flatMap(job -> job.runs().stream())
            .sorted(Comparator.comparingLong(run -> -run.to()))
            .toList();
    // The schedule ends just after the deadline, so the task's later jobs are not yet due.
    long end =
        jobs.stream()
            .mapToLong(
                job ->
                    Math.max(
                        job.end().orElse(0),
                        job.runs().stream().mapToLong(ScheduledJob.Run::to).max().orElse(0)))
            .max()
            .orElse(0);
    ScheduledJob.Arrival missed =
        jobs.stream()
            .filter(job -> job.outcome() != ScheduledJob.Outcome.MET)
            .map(ScheduledJob::arrival)
            .filter(job -> job.task().name().equals(task) && job.deadline() <= end)
            .max(Comparator.comparingLong(ScheduledJob.Arrival::deadline))
            .orElseThrow(
                () ->
                    new InputException(
                        "the miss of " + task + " is a release after its deadline",
                        "look at its jitter"));
    long from = Math.min(missed.release(), missed.deadline());
    for (ScheduledJob.Run run : runs) {
      from = run.to() >= from ? Math.min(from, run.from()) : from;
    }
    return new TypicalMiss(collectors.keySet().iterator().next(), jobs, missed, from);
  }

  /** Returns whether an analyzer shows a typical miss in place of an ordinary schedule. */
  public static boolean canDraw(Analyzer analyzer) {
    return analyzer instanceof ScheduleTracer tracer && tracer.showsMiss();
  }

  /** Says which job misses, and which jobs ran long before it. */
  public String sentence() {
    Map<Task, List<ScheduledJob.Arrival>> byTask =
        jobs.stream()
            .map(ScheduledJob::arrival)
            .filter(job -> job.release() >= busyFrom && job.release() < missed.deadline())
            .collect(
                Collectors.groupingBy(
                    ScheduledJob.Arrival::task, LinkedHashMap::new, Collectors.toList()));
    String overruns =
        byTask.entrySet().stream()
            .flatMap(entry -> overruns(entry.getKey(), entry.getValue()).stream())
            .collect(Collectors.joining("; "));
    return "job "
        + missed.index()
        + " of "
        + missed.task()
        + " misses its deadline at "
        + time(missed.deadline())
        + ", in a busy period from "
        + time(busyFrom)
        + ". "
        + (overruns.isEmpty()
            ? "No job ran long: the releases lined up badly"
            : "These ran long: " + overruns)
        + (keepsOffsets()
            ? ""
            : ". This phasing comes very late in a run, so times count from its first release");
  }

  private boolean keepsOffsets() {
    return jobs.stream()
        .map(ScheduledJob::arrival)
        .allMatch(
            job ->
                !job.task().period().isConstant()
                    || (job.nominal() - job.task().offset()) % (long) job.task().period().min()
                        == 0);
  }

  private Optional<String> overruns(Task task, List<ScheduledJob.Arrival> own) {
    long usual = task.execution().upperQuantile(LONG);
    List<ScheduledJob.Arrival> overruns =
        own.stream().filter(job -> job.execution() > usual).toList();
    return overruns.stream()
        .map(ScheduledJob.Arrival::execution)
        .max(Comparator.naturalOrder())
        .map(
            longest ->
                task
                    + ", "
                    + overruns.size()
                    + " of "
                    + own.size()
                    + (own.size() == 1 ? " job" : " jobs")
                    + ", up to "
                    + time(longest)
                    + " where 90% take "
                    + time(usual)
                    + " or less");
  }

  private String time(long ticks) {
    return Figures.time(core.timebase(), (double) ticks, 4);
  }
}
