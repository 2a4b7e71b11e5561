package org.stochrt.formats.simso;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.ticks.Quantizer;

/**
 * The SimSo scheduler that does what a task set's policy does, and the task field that it needs.
 */
record SimsoScheduler(String name, String field, List<Integer> values) {
  static SimsoScheduler of(TaskSetSpec spec, Quantizer.Quantized system) {
    TaskSet first = system.cores().get(0);
    String policy = first.policy();
    if (system.cores().size() > 1) {
      return partitioned(system, policy);
    }
    if (policy.equals("edf") || policy.equals("rate-monotonic")) {
      return new SimsoScheduler(policy.equals("edf") ? "EDF" : "RM", "", List.of());
    }
    if (spec.policy().toString().equals("least-laxity:quantum=1ms")) {
      return new SimsoScheduler("LLF", "", List.of());
    }
    if (first.ranking() instanceof Ranking.PerTask ranking) {
      List<Double> ranks = first.tasks().stream().map(task -> ranking.rank(task) + 0.0).toList();
      List<Double> levels = ranks.stream().distinct().sorted().toList();
      return new SimsoScheduler(
          "FP",
          "priority",
          ranks.stream()
              .map(rank -> levels.size() - Collections.binarySearch(levels, rank))
              .toList());
    }
    throw new InputException(
        "SimSo has no scheduler for the policy " + spec.policy(),
        "choose a fixed-priority policy or edf with --policy");
  }

  private static SimsoScheduler partitioned(Quantizer.Quantized system, String policy) {
    List<Task> tasks = system.tasks();
    List<String> labels = tasks.stream().map(Task::core).distinct().toList();
    int[] cores = tasks.stream().mapToInt(task -> labels.indexOf(task.core())).toArray();
    if (policy.equals("edf")) {
      return new SimsoScheduler(
          "Fixed_PEDF", "cpu", Arrays.stream(cores).mapToObj(i -> i + 1).toList());
    }
    Timebase timebase = system.cores().get(0).timebase();
    int[] packed =
        Packing.LEAST_LOADED.pack(
            tasks.stream().mapToDouble(task -> timebase.toUnit(task.execution().max())).toArray(),
            tasks.stream().mapToDouble(task -> timebase.toUnit(task.period().mean())).toArray(),
            labels.size());
    if (policy.equals("rate-monotonic") && Arrays.equals(packed, cores)) {
      return new SimsoScheduler("P_RM", "", List.of());
    }
    throw new InputException(
        "SimSo cannot keep tasks on given cores under " + policy,
        "convert the tasks of each core on their own, or choose --policy edf");
  }
}
