package org.stochrt.formats.rtapp;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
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
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.Measurements;
import org.stochrt.formats.tree.Node;

/** Turns rt-app's threads into tasks, whose times are in microseconds. */
final class RtAppReader {
  private static final long DEFAULT_PRIORITY = 10;
  private static final long ABOVE_FIXED_PRIORITIES = 100;
  private static final long NICEST = 20;

  private record Instance(String name, ThreadReader thread, List<Jobs.Run> cycle) {}

  private final Notes notes = new Notes();
  private final Measurements measurements = new Measurements(ReadOptions.DEFAULT, notes::assume);
  private final List<Instance> instances = new ArrayList<>();
  private final Set<String> timers = new HashSet<>();

  TaskSetSpec read(Node root) {
    Settings file = Settings.of(root, "the file");
    Settings global =
        file.find("global").map(node -> Settings.of(node, "'global'")).orElse(Settings.NONE);
    String policy = global.word("default_policy").orElse("SCHED_OTHER");
    for (Node.Entry section : file.entries()) {
      if (Settings.key(section).equals("tasks")) {
        for (Node.Entry entry : section.value().entries("'tasks'")) {
          add(entry.place().blame(() -> new ThreadReader(entry, policy, notes)));
        }
      }
    }
    if (instances.stream()
        .flatMap(each -> each.cycle().stream())
        .allMatch(run -> run.work() == 0)) {
      throw new InputException(
          "no thread that does work has a period: each runs without a pause or is woken by another",
          "give the working threads a timer, or state their periods in a task-set file");
    }
    TaskSetSpec.Builder set =
        TaskSetSpec.builder()
            .unit(Unit.US)
            .onMiss(OnMiss.CONTINUE)
            .highestPriority(HighestPriority.HIGHEST_NUMBER);
    if (instances.stream().allMatch(each -> each.thread().isDeadline())) {
      set.policy(Selection.parse("edf"));
    }
    Map<String, String> cores = place(set);
    Map<String, List<Instance>> byCore =
        instances.stream()
            .collect(Collectors.groupingBy(each -> cores.getOrDefault(each.name(), "")));
    byCore.values().forEach(this::noteSharing);
    return notes.finish(
        set,
        instances.stream()
            .map(each -> each.thread().place.blame(() -> task(each, cores.get(each.name()))))
            .toList());
  }

  private void add(ThreadReader thread) {
    long count = thread.settings.whole("instance", 0).orElse(1L);
    Limits.TASKS.check(instances.size() + count, thread.place);
    notes.runsOn(thread.name, thread.cpus);
    if (count == 0) {
      notes.assume(thread.name, "there is no instance of %s");
      return;
    }
    if (!thread.sharedTimers.isEmpty()
        && (count > 1 || !Collections.disjoint(timers, thread.sharedTimers))) {
      notes.unmodelled("a timer that several threads share is taken as one timer for each");
    }
    timers.addAll(thread.sharedTimers);
    List<Jobs.Run> cycle = thread.cycle();
    Limits.VALUES.check(count * cycle.size(), thread.place);
    for (int i = 0; i < count && !cycle.isEmpty(); i++) {
      instances.add(new Instance(count == 1 ? thread.name : thread.name + "-" + i, thread, cycle));
    }
  }

  /** Returns each instance's own core, or nothing if they share all. */
  private Map<String, String> place(TaskSetSpec.Builder set) {
    List<String> all =
        instances.stream().flatMap(each -> each.thread().cpus.stream()).distinct().toList();
    if (all.isEmpty()) {
      if (instances.size() > 1) {
        notes.assume(
            "the file lists no CPUs, so all threads share one; for more, convert it and set"
                + " 'cores:'");
      }
      return Map.of();
    }
    List<Affinity> affinities = new ArrayList<>();
    for (Instance each : instances) {
      List<String> own = each.thread().cpus;
      Jobs.Run first = each.cycle().get(0);
      affinities.add(
          new Affinity(
              each.name(), own.isEmpty() ? all : own, (double) first.work() / first.gap()));
    }
    if (!Affinity.isGlobal(affinities)) {
      return Affinity.pin(affinities, notes);
    }
    set.cores(all.size());
    Affinity.noteOverlap(notes);
    return Map.of();
  }

  /** Notes where Linux divides a core otherwise than by fixed priority or by deadline. */
  private void noteSharing(List<Instance> core) {
    boolean edf = instances.stream().allMatch(each -> each.thread().isDeadline());
    Multiset<Long> priorities =
        HashMultiset.create(Lists.transform(core, each -> priority(each.thread())));
    for (Instance each : core) {
      ThreadReader thread = each.thread();
      boolean tied = priorities.count(priority(thread)) > 1;
      if (thread.isDeadline() && !edf && tied) {
        notes.unmodelled(
            each.name(),
            "beside other policies, SCHED_DEADLINE is taken as one top priority for %s");
      } else if (thread.policy.equals("SCHED_RR") && tied) {
        notes.unmodelled(each.name(), "the turns that SCHED_RR gives %s are not modelled");
      } else if (isFair(thread) && core.size() > 1) {
        notes.unmodelled(
            each.name(),
            "the fair sharing of SCHED_OTHER is not modelled, so nice values act as fixed"
                + " priorities for %s");
      }
    }
  }

  private static boolean isFair(ThreadReader thread) {
    List<String> fair = List.of("sched-other", "sched-batch", "sched-idle");
    List<String> all =
        Stream.concat(fair.stream(), Stream.of("sched-fifo", "sched-rr", "sched-deadline"))
            .toList();
    return fair.contains(thread.place.blame(() -> Words.choice(thread.policy, "policy", all)));
  }

  /** On one scale: nice values below 0, then Linux's real-time priorities, then deadlines. */
  private static long priority(ThreadReader thread) {
    Optional<Long> stated = thread.setting(each -> each.whole("priority", -NICEST));
    if (isFair(thread)) {
      return -NICEST - (thread.policy.equals("SCHED_IDLE") ? NICEST : stated.orElse(0L));
    }
    return thread.isDeadline() ? ABOVE_FIXED_PRIORITIES : stated.orElse(DEFAULT_PRIORITY);
  }

  private TaskSpec task(Instance instance, @Nullable String core) {
    ThreadReader thread = instance.thread();
    DistributionSpec period = series(instance.cycle(), Jobs.Run::gap);
    DistributionSpec work = series(instance.cycle(), Jobs.Run::work);
    if (period instanceof DistributionSpec.Samples && work instanceof DistributionSpec.Samples) {
      notes.unmodelled(
          thread.name, "the period and the work of %s change together, but are drawn apart");
    } else if (period instanceof DistributionSpec.Samples
        || work instanceof DistributionSpec.Samples) {
      notes.assume(
          thread.name, "the phases of %s are read as a trace, whose order only a replay keeps");
    }
    TaskSpec.Builder task =
        TaskSpec.builder(instance.name(), period, work)
            .priority(priority(thread))
            .place(thread.place);
    thread.settings.whole("delay", 0).ifPresent(delay -> task.offset(time(delay)));
    if (core != null) {
      task.core(core);
    }
    if (thread.isDeadline()) {
      long budget = thread.reservation("runtime").orElse(0L);
      long window = thread.reservation("period").orElse(budget);
      if (instance.cycle().stream().anyMatch(run -> run.work() > budget || run.gap() < window)) {
        notes.unmodelled(
            thread.name, "SCHED_DEADLINE throttles %s beyond dl-runtime, which is not modelled");
      }
      thread
          .reservation("deadline")
          .or(() -> thread.reservation("period"))
          .ifPresent(d -> task.deadline(time(d)));
    } else if (thread.settings.find("exec").isPresent()) {
      thread.reservation("deadline").ifPresent(deadline -> task.deadline(time(deadline)));
    }
    return task.build();
  }

  private static Time time(long microseconds) {
    return Time.of(BigDecimal.valueOf(microseconds));
  }

  private DistributionSpec series(List<Jobs.Run> cycle, ToLongFunction<Jobs.Run> figure) {
    if (cycle.stream().mapToLong(figure).distinct().count() == 1) {
      return DistributionSpec.constant(time(figure.applyAsLong(cycle.get(0))));
    }
    Trace trace =
        measurements.trace(
            all -> cycle.forEach(run -> all.add((double) figure.applyAsLong(run), run.count())));
    return DistributionSpec.samples(trace, null);
  }
}
