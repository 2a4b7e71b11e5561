package org.stochrt.formats.linux;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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

/** Turns the threads of a trace into a task set. */
final class TracedSet {
  /** Less the kernel's number, this is the priority that chrt takes. */
  private static final int TOP = 99;

  private TracedSet() {}

  static TaskSetSpec of(SchedulerTrace trace, ReadOptions options, Notes notes) {
    List<TracedTask> tasks = trace.tasks(notes);
    Map<String, Time> deadlines = byTask("--deadline", options.deadlines(), tasks);
    Map<String, TaskSpec.Server> servers = byTask("--reservation", options.reservations(), tasks);
    int shared = share(tasks, notes);
    long origin = tasks.stream().mapToLong(task -> task.jobs.firstRelease()).min().orElseThrow();
    // Observed times are of the system as it ran.
    boolean changed =
        tasks.stream()
            .anyMatch(
                task ->
                    servers.containsKey(task.name)
                        && task.thread.priority() != TracedThread.DEADLINE);
    List<TaskSpec> specs = new ArrayList<>();
    for (TracedTask task : tasks) {
      TaskSpec.Builder spec = spec(task, origin);
      if (shared == 1) {
        spec.core(Integer.toString(task.mainCpu()));
      }

      Optional.ofNullable(deadlines.get(task.name)).ifPresent(spec::deadline);
      Optional.ofNullable(servers.get(task.name))
          .ifPresent(server -> spec.reservation(server.budget(), server.period()));
      ThreadNotes.note(
          task, deadlines.containsKey(task.name), servers.containsKey(task.name), notes);
      specs.add(spec.build());
    }
    ThreadNotes.noteLeftOut(trace.threads(), tasks, notes);
    ThreadNotes.noteBrief(tasks, notes);
    noteTies(tasks, shared, notes);
    TaskSetSpec set =
        notes.finish(
            TaskSetSpec.builder()
                .unit(Unit.US)
                .onMiss(OnMiss.CONTINUE)
                .highestPriority(HighestPriority.HIGHEST_NUMBER)
                .cores(shared),
            specs);
    return changed ? set.toBuilder().unobserved("the scheduling").build() : set;
  }

  private static TaskSpec.Builder spec(TracedTask task, long origin) {
    DistributionSpec period =
        task.period.isPresent()
            ? DistributionSpec.constant(micros(task.period.get()))
            : samples(task.gaps());
    TaskSpec.Builder spec =
        TaskSpec.builder(task.name, period, samples(task.executions()))
            .priority(TOP - task.thread.priority())
            .sequential(true)
            .observed(samples(task.responses()));
    if (task.period.isPresent()) {
      spec.offset(micros(BigDecimal.valueOf(task.jobs.firstRelease() - origin)));
    }
    Trace delays = task.delays();
    if (IntStream.range(0, delays.length()).anyMatch(job -> delays.at(job) > 0)) {
      spec.jitter(samples(delays));
    }
    return spec;
  }

  private static Time micros(BigDecimal nanos) {
    return Time.of(nanos.movePointLeft(3));
  }

  private static DistributionSpec.Samples samples(Trace trace) {
    return DistributionSpec.samples(trace, Unit.US);
  }

  /** Returns the number of cores that all tasks share, or 1 if each gets a core of its own. */
  private static int share(List<TracedTask> tasks, Notes notes) {
    Set<Integer> cpus = new TreeSet<>();
    tasks.forEach(task -> cpus.addAll(task.cpus.keySet()));
    long moving =
        tasks.stream().filter(task -> task.cpus.size() > 1).mapToLong(TracedTask::load).sum();
    long load = tasks.stream().mapToLong(TracedTask::load).sum();
    boolean global = 2 * moving > load;
    for (TracedTask task : tasks) {
      notes.runsOn(task.name, task.cpus.keySet().stream().map(Object::toString).toList());
      if (task.cpus.size() == (global ? cpus.size() : 1)) {
        continue;
      }
      String clause =
          global
              ? "the model lets %s use CPUs on which the trace never shows them"
              : "the migration of %s is not modelled, so each stays on its usual CPU";
      // Such are the kernel's own threads, of which each CPU has a few.
      if (global && task.load() < TracedTask.SLIGHT * load) {
        notes.onTask(task.name, Doubt.of(EITHER, clause, "").confined());
      } else {
        notes.onCore(task.name, EITHER, clause);
      }
    }
    return global ? cpus.size() : 1;
  }

  private static void noteTies(List<TracedTask> tasks, int shared, Notes notes) {
    tasks.stream()
        .filter(task -> task.thread.isRealTime() && task.thread.priority() != TracedThread.DEADLINE)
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
  private static <T> Map<String, T> byTask(
      String option, Map<String, T> stated, List<TracedTask> tasks) {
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
