package org.stochrt.formats.recording;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.yaml.Changes;

/** The tasks of a recording. */
public final class TracedSet {
  /** Less the kernel's number, this is the priority that chrt takes. */
  private static final int TOP = 99;

  private final Recording recording;
  private final StatedThreads options;
  private final Notes notes;
  private final Map<Integer, TracedThread> threads;
  private final List<TracedTask> tasks;

  /** The threads that are no task, and could delay one. */
  private final List<TracedThread> others;

  private final RecordingDoubts doubts;

  /** Ends a recording, and finds the jobs of the chosen threads. */
  public TracedSet(Recording recording, ReadOptions said, Notes notes) {
    this.recording = recording;
    this.notes = notes;
    options = new StatedThreads(said);
    List<TracedThread> all = recording.finish();
    threads = Maps.uniqueIndex(all, thread -> thread.pid);
    Set<TracedThread> contested =
        RtosPriorities.rank(
            all.stream()
                .filter(thread -> thread.activity.filter(own -> !own.isCallback()).isPresent())
                .toList());
    List<TracedThread> chosen = ThreadChoice.choose(all, recording.wanted(), options::names);
    tasks = JobFinder.tasks(recording, all, chosen, options, notes);
    Set<TracedThread> taken = tasks.stream().map(task -> task.thread).collect(Collectors.toSet());
    others = all.stream().filter(thread -> thread.kept && !taken.contains(thread)).toList();
    List<String> brief =
        chosen.stream()
            .filter(thread -> !taken.contains(thread))
            .map(thread -> thread.name)
            .distinct()
            .toList();
    if (tasks.isEmpty()) {
      throw new InputException(
          "the trace holds fewer than two whole jobs of " + Notes.list(brief),
          "record for longer, or " + ThreadChoice.offer(all));
    }
    brief.forEach(name -> notes.follow(name, Convention.FEW_JOBS));
    doubts = new RecordingDoubts(recording, tasks, notes);
    doubts.priorities(contested);
  }

  /** Returns the names of the tasks on whose CPUs events were lost. */
  public List<String> withLostEvents() {
    return tasks.stream()
        .filter(task -> recording.hasLostEvents(task.thread))
        .map(task -> task.name)
        .toList();
  }

  /**
   * Returns one kind of time, in microseconds, of the only task.
   *
   * @param column execution, response, jitter or period
   */
  public Trace times(String column) {
    if (tasks.size() > 1) {
      throw new InputException(
          "the trace holds " + tasks.size() + " threads",
          ThreadChoice.offer(tasks.stream().map(task -> task.thread).toList()));
    }
    TracedTask task = tasks.get(0);
    TracedJobs jobs = task.jobs;
    doubts.jobs(task);
    IntPredicate seen = job -> jobs.kind(job) == TracedJobs.Kind.SEEN;
    String kind =
        Words.choice(column, "column", List.of("execution", "response", "jitter", "period"));
    if (kind.equals("execution")
        && jobs.seen()
            .anyMatch(
                job ->
                    task.sleeps.firstFrom(jobs.start(job))
                        < task.sleeps.firstFrom(jobs.end(job)))) {
      notes.onTask(
          task.name,
          UNDERSTATES,
          "the waits of %s in mid-job are not in its execution times",
          "analyse the trace itself");
    }
    return switch (kind) {
      case "execution" ->
          JobTable.trace(jobs, seen, job -> task.sleeps.turns.used(jobs.begin(job), jobs.end(job)));
      case "response" -> responses(task);
      case "jitter" -> JobTable.trace(jobs, seen, new JobSteps(task, tasks, threads)::delay);
      default ->
          task.period
              .map(time -> Trace.of(time.movePointLeft(3).doubleValue()))
              .orElseGet(() -> gaps(task));
    };
  }

  /** A job that never ran is late for as long as the recording lasts. */
  private Trace responses(TracedTask task) {
    TracedJobs jobs = task.jobs;
    return JobTable.trace(
        jobs,
        job -> jobs.kind(job) != TracedJobs.Kind.UNKNOWN,
        job ->
            jobs.kind(job) == TracedJobs.Kind.DROPPED
                ? recording.length()
                : Math.max(0, task.finish(job) - jobs.release(job)));
  }

  private static Trace gaps(TracedTask task) {
    return JobTable.trace(task.jobs, job -> true, task.gaps::get);
  }

  /** Returns the task set. */
  public TaskSetSpec spec() {
    Map<String, Time> deadlines = byTask("--deadline", options.said().deadlines());
    Map<String, TaskSpec.Server> servers = byTask("--reservation", options.said().reservations());
    var unused = byTask("--period", options.said().periods());
    Optional<Executors> executors =
        Optional.of(tasks)
            .filter(all -> all.get(0).thread.activity.filter(Activity::isCallback).isPresent())
            .map(all -> new Executors(recording, all, notes));
    int shared = executors.isPresent() ? 1 : share();
    long origin = tasks.stream().mapToLong(TracedTask::firstRelease).min().orElseThrow();
    List<TaskSpec.Builder> specs = tasks.stream().map(task -> spec(task, origin)).toList();
    for (int i = 0; i < tasks.size(); i++) {
      TracedTask task = tasks.get(i);
      // Only the senders' steps have shown when a job replied.
      TaskSpec.Builder spec = specs.get(i).observed(JobTable.samples(responses(task)));
      if (shared == 1) {
        spec.core(recording.cpuName(task.mainCpu()));
      }
      if (task.isSignalled() && !task.hasPeriodicRoots() && !deadlines.containsKey(task.name)) {
        spec.deadline(
            micros(
                BigDecimal.valueOf(
                    Math.max(
                        1,
                        (task.jobs.release(task.jobs.size() - 1) - task.firstRelease())
                            / (task.jobs.size() - 1)))));
        notes.follow(task.name, Convention.MEAN_GAP_AS_DEADLINE);
      }
      Optional.ofNullable(deadlines.get(task.name)).ifPresent(spec::deadline);
      Optional.ofNullable(servers.get(task.name))
          .ifPresent(server -> spec.reservation(server.budget(), server.period()));
      doubts.scheduling(
          task,
          deadlines.containsKey(task.name)
              || Changes.of(options.said(), task.name).containsKey("deadline"),
          servers.containsKey(task.name));
      doubts.jobs(task);
    }
    doubts.leftOut(others);
    doubts.brief();
    noteTies(shared);
    TaskSetSpec.Builder plain =
        TaskSetSpec.builder()
            .unit(Unit.US)
            .onMiss(OnMiss.CONTINUE)
            .highestPriority(HighestPriority.HIGHEST_NUMBER)
            .cores(shared);
    TaskSetSpec set =
        notes.finish(
            executors.map(own -> own.describe(plain)).orElse(plain),
            specs.stream().map(TaskSpec.Builder::build).toList());
    // Observed times are of the system as it ran.
    return tasks.stream()
            .anyMatch(
                task ->
                    servers.containsKey(task.name) && task.thread.priority() != Recording.DEADLINE)
        ? set.toBuilder().unobserved("the scheduling").build()
        : set;
  }

  private TaskSpec.Builder spec(TracedTask task, long origin) {
    TracedJobs jobs = task.jobs;
    SlotJobs.Overrun stated = options.overrun(task.name);
    boolean skips = jobs.skipped > 0 && jobs.unslept == 0;
    boolean runsLast = jobs.replaced > 0;
    Optional<Activity> activity = task.thread.activity;
    var steps = new JobSteps(task, tasks, threads);
    TaskSpec.Builder spec =
        new JobTable(
                task,
                steps,
                activity.isPresent()
                    || skips
                    || runsLast
                    || stated == SlotJobs.Overrun.SKIPS
                    || stated == SlotJobs.Overrun.RUNS_LAST,
                recording.resolution())
            .spec()
            .priority(TOP - task.thread.priority())
            .sequential(true);
    doubts.fixedWaits(task, steps.fixedWaits);
    if (activity.isPresent()) {
      limit(spec, activity.get());
    } else if (skips) {
      spec.maxPending(1);
    } else if (runsLast) {
      spec.keepLast(1);
    }
    if (!task.isSignalled()) {
      spec.period(
              task.period
                  .<DistributionSpec>map(
                      time ->
                          DistributionSpec.constant(
                              RoundPeriods.typed(
                                  time, task.releases.grid.map(ReleaseGrid::error).orElse(0.0))))
                  .orElseGet(() -> JobTable.samples(gaps(task))))
          .offset(micros(BigDecimal.valueOf(task.firstRelease() - origin)));
      Trace delays = JobTable.trace(jobs, job -> true, steps::delay);
      if (IntStream.range(0, delays.length()).anyMatch(job -> delays.at(job) > 0)) {
        spec.jitter(JobTable.samples(delays));
      }
    }
    return spec;
  }

  private static void limit(TaskSpec.Builder spec, Activity own) {
    if (own.kind == Activity.Kind.TIMER || (own.kind == Activity.Kind.QUEUE && own.size > 0)) {
      spec.keepLast(
          own.kind == Activity.Kind.TIMER ? 1 : (int) Math.min(own.size, Integer.MAX_VALUE));
    }
    // The first release that was refused shows the limit.
    own.refused.stream()
        .limit(1)
        .forEach(
            first ->
                spec.maxPending(
                    Math.max(1, first - own.ends.countBelow(own.releases.get(first) + 1))));
  }

  /** Returns what the tasks did, once {@link #spec} has been called. */
  public Playback playback() {
    return new Playback(
        recording, tasks, others.stream().filter(thread -> !thread.isKernel()).toList());
  }

  private static Time micros(BigDecimal nanos) {
    return Time.of(nanos.movePointLeft(3));
  }

  /** Returns the number of cores that all tasks share, or 1 if each gets a core of its own. */
  private int share() {
    Map<TracedTask, Set<Integer>> used = Maps.toMap(tasks, task -> task.cpus().keySet());
    long cpus = used.values().stream().flatMap(Set::stream).distinct().count();
    long moving =
        used.entrySet().stream()
            .filter(own -> own.getValue().size() > 1)
            .mapToLong(own -> own.getKey().load())
            .sum();
    long load = tasks.stream().mapToLong(TracedTask::load).sum();
    boolean global = 2 * moving > load;
    // As recorded, the time that a job lost by its place is in its own times.
    Doubt doubt =
        Doubt.of(
                EITHER,
                global
                    ? "the model lets %s use CPUs on which the trace never shows them"
                    : "the migration of %s is not modelled, so each stays on its usual CPU",
                "")
            .onlyIf(Doubt.Condition.CHANGED);
    used.forEach(
        (task, own) -> {
          notes.runsOn(task.name, own.stream().map(recording::cpuName).toList());
          if (own.size() != (global ? cpus : 1)) {
            notes.onTask(
                task.name, task.load() < TracedTask.SLIGHT * load ? doubt.confined() : doubt);
          }
        });
    return global ? (int) cpus : 1;
  }

  private void noteTies(int shared) {
    tasks.stream()
        .filter(
            task ->
                task.thread.isRealTime()
                    && task.thread.priority() != Recording.DEADLINE
                    && task.thread.activity.isEmpty())
        .collect(
            Collectors.groupingBy(
                task -> List.of(task.thread.priority(), shared > 1 ? 0 : task.mainCpu()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .filter(tied -> tied.size() > 1)
        .flatMap(List::stream)
        .forEach(task -> notes.follow(task.name, Convention.SCHED_FIFO));
  }

  /** Finds the tasks that an option names, as {@code --thread} would. */
  private <T> Map<String, T> byTask(String option, Map<String, T> stated) {
    Map<String, T> values = new HashMap<>();
    stated.forEach(
        (name, value) -> {
          List<TracedTask> named =
              tasks.stream().filter(task -> task.thread.isCalled(name)).toList();
          if (named.isEmpty()) {
            throw InputException.unknown(
                    "thread", name, tasks.stream().map(task -> task.name).toList())
                .at(Place.of(option));
          }
          named.forEach(task -> values.put(task.name, value));
        });
    return values;
  }
}
