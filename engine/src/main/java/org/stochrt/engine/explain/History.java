package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Level;

/** What happened in one run, recorded or simulated, with no model of further runs. */
public final class History {
  /** The jobs of a run. Each pass gives the same, core by core in the order of release. */
  public interface Source {
    /** Passes on the jobs that are released before an instant. */
    void jobs(long until, Consumer<ScheduledJob> sink);
  }

  /** What one chain's data did. */
  public record ChainHistory(
      Chain chain, long count, long late, Times latencies, List<Stage> stages) {}

  /** How long a chain's data waited for a task's job to start, and then stayed in that job. */
  public record Stage(String task, Times waits, Times stays) {}

  private final List<TaskSet> cores;
  private final Source source;
  private final Optional<BigDecimal> origin;
  private final Map<String, TaskHistory> tasks = new LinkedHashMap<>();
  private final List<ChainHistory> chains;

  private History(
      TaskSetSpec spec,
      List<TaskSet> cores,
      Source source,
      Optional<BigDecimal> origin,
      Predicate<String> wanted) {
    this.cores = cores;
    this.source = source;
    this.origin = origin;
    Map<String, TaskHistory> all = new HashMap<>();
    Map<Chain, LateLatencies> followed = new LinkedHashMap<>();
    for (TaskSet core : cores) {
      for (Task task : core.tasks()) {
        all.put(task.name(), new TaskHistory(task, new Delays(core, origin.isPresent())));
        core.objectives(task).stream()
            .filter(objective -> objective instanceof Chain && wanted.test(task.name()))
            .map(Chain.class::cast)
            .forEach(chain -> followed.put(chain, new LateLatencies(chain, core.joined())));
      }
    }
    spec.tasks().stream()
        .map(TaskSpec::name)
        .filter(wanted)
        .forEach(name -> tasks.put(name, requireNonNull(all.get(name))));
    source.jobs(
        Long.MAX_VALUE,
        job -> {
          Optional.ofNullable(tasks.get(job.arrival().task().name()))
              .ifPresent(task -> task.add(job));
          followed.values().forEach(chain -> chain.add(job));
        });
    chains = followed.values().stream().map(LateLatencies::history).toList();
  }

  /** Follows so many jobs on each core of a simulated run. */
  public static History simulated(Schedules schedules, long jobs) {
    return new History(
        schedules.spec(),
        schedules.cores(),
        (until, sink) -> schedules.jobs(core -> jobs, until, sink),
        Optional.empty(),
        wanted(schedules));
  }

  /**
   * Follows a recording.
   *
   * @param player tells its jobs to a listener, as those of some cores' tasks
   * @param origin its own clock at time 0, in seconds
   */
  public static History recorded(
      Schedules schedules,
      BiConsumer<List<TaskSet>, ScheduleTracer.Listener> player,
      BigDecimal origin) {
    List<TaskSet> cores = schedules.cores();
    Source source =
        (until, sink) -> {
          var collector = new JobCollector(Long.MAX_VALUE, until, sink);
          player.accept(cores, collector);
          collector.flush();
        };
    return new History(schedules.spec(), cores, source, Optional.of(origin), wanted(schedules));
  }

  private static Predicate<String> wanted(Schedules schedules) {
    Collection<String> named = schedules.settings().tasks();
    return name -> named.isEmpty() || named.contains(name);
  }

  /** Finds where the time of the worst misses went, in a second pass. */
  public History explained() {
    List<TimeSpent> misses = tasks().stream().flatMap(task -> task.worst().stream()).toList();
    source.jobs(
        misses.stream().mapToLong(miss -> miss.job().end().orElseThrow()).max().orElse(0),
        job -> {
          for (TimeSpent miss : misses) {
            ScheduledJob own = miss.job();
            if (job.arrival().release() < own.end().orElseThrow()
                && job.end().orElse(Long.MAX_VALUE) > own.arrival().release()
                && job.arrival().task().core().equals(own.arrival().task().core())) {
              miss.offer(job);
            }
          }
        });
    return this;
  }

  /** Returns the schedule around each of some misses. */
  public List<Excerpt> around(List<TimeSpent> misses) {
    List<Excerpt> excerpts = misses.stream().map(miss -> frame(miss.job())).toList();
    source.jobs(
        excerpts.stream().mapToLong(Excerpt::to).max().orElse(0),
        job ->
            excerpts.stream()
                .filter(
                    excerpt ->
                        excerpt.tasks().stream()
                            .anyMatch(task -> task.core().equals(job.arrival().task().core())))
                .forEach(excerpt -> excerpt.offer(job)));
    return excerpts;
  }

  private Excerpt frame(ScheduledJob job) {
    ScheduledJob.Arrival arrival = job.arrival();
    TaskSet core =
        cores.stream()
            .filter(own -> own.tasks().get(0).core().equals(arrival.task().core()))
            .findFirst()
            .orElseThrow();
    long length = Math.max(arrival.deadline(), job.end().orElseThrow()) - arrival.nominal();
    double span = Math.min(2.0 * (double) length, Excerpt.MOST_JOBS / Level.rate(core.joined()));
    long from =
        Math.max(
            0,
            Math.max(
                arrival.nominal() - (long) (0.3 * span), job.missedAt() - (long) (0.8 * span)));
    return new Excerpt(
        timebase(),
        core.joined(),
        core.processors(),
        from,
        Math.max(job.missedAt() + 1, from + (long) span),
        new ArrayList<>(),
        Optional.empty(),
        "Job "
            + arrival.index()
            + " of "
            + arrival.task().name()
            + ", released at "
            + instant(arrival.nominal())
            + (origin.isPresent()
                ? ", which is "
                    + Figures.instant(timebase(), arrival.nominal())
                    + " into the recording."
                : "."));
  }

  /** Returns the jobs. */
  public Source source() {
    return source;
  }

  /** Returns the cores, in the ticks of all times here. */
  public List<TaskSet> cores() {
    return cores;
  }

  /** Returns that tick. */
  public Timebase timebase() {
    return cores.get(0).timebase();
  }

  /** Returns whether it really happened. */
  public boolean isRecorded() {
    return origin.isPresent();
  }

  /** Returns an instant by the recording's own clock in seconds, if there is one. */
  public Optional<BigDecimal> clock(long ticks) {
    return origin.map(
        start ->
            start
                .add(BigDecimal.valueOf(ticks / timebase().ticks(Time.of(BigDecimal.ONE, Unit.S))))
                .setScale(6, RoundingMode.HALF_EVEN));
  }

  /** Returns an instant in words. */
  public String instant(long ticks) {
    return clock(ticks)
        .map(seconds -> seconds.toPlainString() + " s")
        .orElseGet(() -> Figures.instant(timebase(), ticks));
  }

  /** Returns the tasks that were asked for, in their stated order. */
  public List<TaskHistory> tasks() {
    return List.copyOf(tasks.values());
  }

  /** Returns the chains that end at them. */
  public List<ChainHistory> chains() {
    return chains;
  }
}
