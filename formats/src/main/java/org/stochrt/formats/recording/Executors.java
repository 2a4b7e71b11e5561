package org.stochrt.formats.recording;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** The executors of a recording of callbacks, in which each thread counts as a CPU. */
final class Executors {
  private static final int MOST_CHAINS = 16;

  private final List<TracedTask> tasks;
  private final Notes notes;

  /** For each task, the threads of its executor. */
  private final Map<TracedTask, Set<Integer>> threads = new LinkedHashMap<>();

  private final Recording recording;

  Executors(Recording recording, List<TracedTask> tasks, Notes notes) {
    this.recording = recording;
    this.tasks = tasks;
    this.notes = notes;
    for (TracedTask task : tasks) {
      Set<Integer> own = new TreeSet<>(task.sleeps.turns.cpus(0, recording.length() + 1).keySet());
      threads.values().stream()
          .filter(other -> !Collections.disjoint(other, own))
          .toList()
          .forEach(own::addAll);
      threads.replaceAll((other, its) -> own.containsAll(its) ? own : its);
      threads.put(task, own);
    }
    threads
        .values()
        .forEach(
            own ->
                own.forEach(
                    cpu -> recording.nameCpu(cpu, recording.cpuName(own.iterator().next()))));
  }

  /** Gives a task set the executors, and a chain from each timer to each last subscriber. */
  TaskSetSpec.Builder describe(TaskSetSpec.Builder set) {
    Map<String, ProcessorSpec> processors = new LinkedHashMap<>();
    threads.forEach(
        (task, own) -> {
          String label = recording.cpuName(task.mainCpu());
          notes.runsOn(task.name, List.of(label));
          boolean pooled = own.size() > 1 || own.stream().anyMatch(recording::isPooled);
          processors.put(
              label,
              pooled
                  ? ProcessorSpec.of(label)
                      .withCores(own.size())
                      .withPolicy(Selection.parse("fifo"))
                  : ProcessorSpec.of(label));
          if (pooled) {
            notes.onTask(
                task.name,
                EITHER,
                "the executor of %s is multi-threaded, and is taken as a queue in front of its"
                    + " threads",
                "give each callback group a single-threaded executor");
          } else if (tasks.stream()
              .anyMatch(other -> own.equals(threads.get(other)) && isPassedBy(task, other))) {
            notes.onCore(
                task.name,
                EITHER,
                "the executor did not take %s in the order of creation, as from Jazzy on",
                "state the order with --set NAME.priority=N, in the file that 'stochrt convert'"
                    + " writes");
          }
        });
    List<ChainSpec> chains = new ArrayList<>();
    tasks.stream()
        .filter(task -> task.period.isPresent())
        .forEach(task -> follow(List.of(task), chains));
    return set.policy(Selection.parse("ros2"))
        .chains(chains)
        .processors(
            processors.values().stream().anyMatch(own -> own.cores().isPresent())
                ? List.copyOf(processors.values())
                : List.of());
  }

  private void follow(List<TracedTask> path, List<ChainSpec> chains) {
    List<TracedTask> next =
        tasks.stream().filter(task -> task.senders.contains(path.get(path.size() - 1))).toList();
    if (next.isEmpty() && path.size() > 1) {
      List<String> names = path.stream().map(task -> task.name).toList();
      if (chains.size() < MOST_CHAINS) {
        chains.add(ChainSpec.of(String.join("-", names), names));
      } else {
        notes.follow(Convention.MANY_PATHS, MOST_CHAINS);
      }
    }
    next.stream()
        .filter(unused -> chains.size() <= MOST_CHAINS)
        .forEach(task -> follow(Stream.concat(path.stream(), Stream.of(task)).toList(), chains));
  }

  /**
   * Returns whether a later callback of a kind often went first, although both had long been ready
   * and neither had just run.
   */
  private boolean isPassedBy(TracedTask first, TracedTask later) {
    if (first.thread.pid >= later.thread.pid
        || first.period.isPresent() != later.period.isPresent()) {
      return false;
    }
    TracedJobs own = first.jobs;
    TracedJobs other = later.jobs;
    long passed = 0;
    for (int job = 0, interferer = 0; job < own.size(); job++) {
      while (interferer + 1 < other.size() && other.start(interferer + 1) < own.start(job)) {
        interferer++;
      }
      passed +=
          own.kind(job) == TracedJobs.Kind.SEEN
                  && other.kind(interferer) == TracedJobs.Kind.SEEN
                  && other.start(interferer) < own.start(job)
                  && own.release(job) <= other.release(interferer)
                  && own.begin(job) < other.release(interferer)
                  && first.sleeps.readyFor(other.start(interferer)) < other.start(interferer)
              ? 1
              : 0;
    }
    return passed > 1 + TracedTask.SLIGHT * own.size();
  }
}
