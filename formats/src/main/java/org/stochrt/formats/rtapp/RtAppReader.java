package org.stochrt.formats.rtapp;

import static java.util.Objects.requireNonNull;
import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Locking;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.imported.Affinity;
import org.stochrt.formats.imported.HeldLocks;
import org.stochrt.formats.imported.Shorthands;
import org.stochrt.formats.imported.Ties;
import org.stochrt.formats.imported.Vocabulary;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.MeasurementReader;
import org.stochrt.formats.tree.Node;
import org.stochrt.formats.tree.Part;

/** Turns rt-app's threads into tasks, whose times are in microseconds. */
final class RtAppReader {
  private static final String KNOWN =
      """
      *: | comment*;
      file: global | tasks resources;
      global: default_policy
          | duration calibration pi_enabled lock_pages logdir log_basename log_size ftrace gnuplot
          io_device mem_buffer_size cumulative_slack frag die_on_dmiss;
      thread: instance delay | phases;
      thread phase: loop policy priority cpus dl-runtime dl-period dl-deadline
          runtime exec period deadline;
      events: run* sleep* timer*
          | lock* unlock* wait* signal* broad* sync* suspend* resume* barrier* sem_post* sem_wait*
          fork* resources;
      timer*: ref period mode;
      """;

  private final Notes notes = new Notes();
  private final MeasurementReader measurements = new MeasurementReader(ReadOptions.DEFAULT, notes);
  private final Vocabulary vocabulary = new Vocabulary(KNOWN, true, notes);
  private final List<Instance> instances = new ArrayList<>();
  private final Set<String> timers = new HashSet<>();

  TaskSetSpec read(Node root) {
    RtAppSettings file = RtAppSettings.of(root, "the file");
    RtAppSettings global =
        file.find("global")
            .map(node -> RtAppSettings.of(node, "'global'"))
            .orElse(RtAppSettings.NONE);
    vocabulary.check(Part.of("file", root));
    Scheduling.Policy policy =
        Scheduling.policy(global, "default_policy").orElse(Scheduling.Policy.OTHER);
    for (Node.Entry section : file.entries()) {
      if (section.key().equals("tasks")) {
        for (Node.Entry entry : section.value().entries("'tasks'")) {
          add(entry.place().blame(() -> new ThreadReader(entry, policy, vocabulary, notes)));
        }
      }
    }
    List<Instance> released = Wakers.resolve(List.copyOf(instances), notes);
    instances.clear();
    instances.addAll(released);
    if (instances.stream()
        .flatMap(each -> each.cycle().stream())
        .allMatch(run -> run.work() == 0)) {
      throw new InputException(
          "no thread that does work has a period: each runs without a pause, or"
              + " waits for no single thread that has one",
          "give the working threads a timer, or state their periods in a task-set file");
    }
    TaskSetSpec.Builder set =
        TaskSetSpec.builder()
            .unit(Unit.US)
            .onMiss(OnMiss.CONTINUE)
            .highestPriority(HighestPriority.HIGHEST_NUMBER);
    boolean edf = instances.stream().allMatch(each -> each.scheduling().isDeadline());
    if (edf) {
      set.policy(Selection.parse("edf"));
    }
    Map<String, String> cores = place(set);
    int shared = cores.isEmpty() ? Math.max(1, listedCpus().size()) : 1;
    instances.stream()
        .collect(
            Collectors.groupingBy(
                each -> cores.getOrDefault(each.name(), ""),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(core -> new LinuxCore(core, shared, notes).note());
    boolean inherits =
        global
            .find("pi_enabled")
            .map(node -> node.parse("'pi_enabled'", text -> Words.flag(text, "pi_enabled")))
            .orElse(false);
    var steps = new ThreadSteps(released, notes);
    HeldLocks locks =
        Mutexes.of(
            instances,
            steps,
            each -> Optional.of(cores.getOrDefault(each.name(), "")).filter(core -> shared == 1),
            inherits,
            notes);
    if (!locks.contenders().isEmpty()) {
      set.locking(Locking.INHERITANCE);
    }
    List<TaskSpec> tasks =
        Shorthands.of(
            instances.stream()
                .map(
                    each ->
                        each.thread()
                            .place
                            .blame(
                                () ->
                                    task(
                                            each,
                                            jobs(
                                                each,
                                                job ->
                                                    locks.kept(each.name(), steps.of(each, job))),
                                            cores.get(each.name()))
                                        .build()))
                .toList(),
            shared > 1);
    // Fair threads have a doubt of their own.
    Ties.note(
        tasks.stream().filter(task -> task.priority().orElseThrow() > 0).toList(), true, notes);
    return notes.finish(set, tasks);
  }

  private void add(ThreadReader thread) {
    long count = thread.settings.whole("instance", 0).orElse(1L);
    Limits.TASKS.check(instances.size() + count, thread.place);
    notes.runsOn(thread.name, thread.cpus);
    if (count == 0 || thread.neverRuns()) {
      notes.follow(thread.name, Convention.NO_INSTANCE);
      return;
    }
    if (!thread.events.sharedTimers.isEmpty()
        && (count > 1 || !Collections.disjoint(timers, thread.events.sharedTimers))) {
      notes.onAll(EITHER, "a timer that several threads share is taken as one timer for each");
    }
    timers.addAll(thread.events.sharedTimers);
    List<ThreadJobs.Run> cycle = thread.cycle();
    Limits.VALUES.check(count * cycle.size(), thread.place);
    for (int i = 0; i < count && !cycle.isEmpty(); i++) {
      String name = count == 1 ? thread.name : thread.name + "-" + i;
      notes.runsOn(name, thread.cpus);
      notes.becomes(thread.name, name);
      instances.add(
          new Instance(
              name,
              thread,
              cycle,
              false,
              thread.settings.whole("delay", 0).orElse(0L) + thread.events.jobs.start()));
    }
  }

  private List<String> listedCpus() {
    return instances.stream().flatMap(each -> each.thread().cpus.stream()).distinct().toList();
  }

  /** Returns each instance's own core, or nothing if they share all. */
  private Map<String, String> place(TaskSetSpec.Builder set) {
    List<String> all = listedCpus();
    for (Instance each : instances) {
      if (instances.size() > 1 && each.thread().cpus.isEmpty()) {
        notes.onCore(
            each.thread().name,
            OVERSTATES,
            "without 'cpus', %s may run on any CPU of the machine, and here only on "
                + (all.isEmpty() ? "one" : "those that other threads list")
                + "",
            "add 'cpus'");
      }
    }
    if (all.isEmpty()) {
      return Map.of();
    }
    List<Affinity> affinities = new ArrayList<>();
    for (Instance each : instances) {
      List<String> own = each.thread().cpus;
      affinities.add(
          new Affinity(each.name(), own.isEmpty() ? all : own, each.cycle().get(0).load()));
    }
    if (!Affinity.isGlobal(affinities)) {
      return Affinity.pin(affinities, notes);
    }
    set.cores(all.size());

    return Map.of();
  }

  /** Returns a thread's steps, or a table if its jobs differ. */
  private Steps<DistributionSpec> jobs(
      Instance instance, Function<ThreadJobs.Run, List<Step<DistributionSpec>>> steps) {
    Map<ThreadJobs.Run, Integer> numbers = new LinkedHashMap<>();
    UnaryOperator<ThreadJobs.Run> kind = job -> new ThreadJobs.Run(job.work(), 1, 1, job.events());
    instance.cycle().forEach(job -> numbers.putIfAbsent(kind.apply(job), numbers.size() + 1));
    List<List<Step<DistributionSpec>>> shapes =
        numbers.keySet().stream().map(steps).map(Shorthands::orIdle).toList();
    return shapes.size() == 1
        ? Steps.of(shapes.get(0))
        : Steps.table(
            shapes, trace(instance.cycle(), job -> requireNonNull(numbers.get(kind.apply(job)))));
  }

  private TaskSpec.Builder task(
      Instance instance, Steps<DistributionSpec> steps, @Nullable String core) {
    ThreadReader thread = instance.thread();
    DistributionSpec period = series(instance.cycle(), ThreadJobs.Run::gap);
    if (period instanceof DistributionSpec.Samples && steps.order().isPresent()) {
      notes.onCore(
          thread.name,
          EITHER,
          "the period and the work of %s change together, but are drawn apart");
    } else if (period instanceof DistributionSpec.Samples || steps.order().isPresent()) {
      notes.follow(thread.name, Convention.PHASES);
    }
    TaskSpec.Builder task =
        TaskSpec.builder(instance.name(), steps)
            .priority(thread.scheduling.rank())
            .place(thread.place);
    if (!instance.signalled()) {
      task.period(period);
    } else if (instance.events().losesWakeUps()) {
      task.maxPending(1);
    }
    if (!instance.signalled()
        && (instance.offset() > 0 || thread.settings.find("delay").isPresent())) {
      task.offset(time(instance.offset()));
    }
    if (thread.scheduling.isDeadline() && thread.scheduling.isValid()) {
      task.reservation(time(thread.scheduling.runtime()), time(thread.scheduling.period()));
    }
    if (core != null) {
      task.core(core);
    }
    thread.deadline().ifPresent(deadline -> task.deadline(time(deadline)));
    return task;
  }

  private static Time time(long microseconds) {
    return Time.of(BigDecimal.valueOf(microseconds));
  }

  private DistributionSpec series(
      List<ThreadJobs.Run> cycle, ToLongFunction<ThreadJobs.Run> figure) {
    if (cycle.stream().mapToLong(figure).distinct().count() == 1) {
      return DistributionSpec.constant(time(figure.applyAsLong(cycle.get(0))));
    }
    return DistributionSpec.sequence(trace(cycle, figure), null);
  }

  private Trace trace(List<ThreadJobs.Run> cycle, ToLongFunction<ThreadJobs.Run> figure) {
    return measurements.trace(
        all -> cycle.forEach(run -> all.add((double) figure.applyAsLong(run), run.count())));
  }
}
