package org.stochrt.api.spec;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;

/**
 * Checks how processors refer to each other and tasks to them, and fills in what a frame stands
 * for.
 */
final class ProcessorRules {
  private final Map<String, ProcessorSpec> byLabel = new LinkedHashMap<>();
  private final Map<List<Object>, TaskSpec> identifiers = new HashMap<>();
  private final HighestPriority highest;

  ProcessorRules(List<ProcessorSpec> processors, HighestPriority highest) {
    this.highest = highest;
    for (ProcessorSpec processor : processors) {
      if (byLabel.put(processor.label(), processor) != null) {
        throw new InputException(
            processor.place(),
            "the processor '" + processor.label() + "' is described twice",
            "keep one of the two");
      }
    }
    processors.forEach(this::check);
  }

  private void check(ProcessorSpec processor) {
    Set<String> passed = new LinkedHashSet<>();
    for (ProcessorSpec at = processor; at.host().isPresent(); ) {
      if (!passed.add(at.label())) {
        throw new InputException(
            processor.place(),
            "'inside' forms a cycle: " + String.join(" inside ", passed) + " inside " + at.label(),
            "remove it from the processor that is real");
      }
      ProcessorSpec host = byLabel.get(at.host().get());
      if (host == null) {
        throw InputException.unknown("processor", at.host().get(), byLabel.keySet()).at(at.place());
      }
      if (host.bitRate().isPresent()) {
        throw new InputException(
            at.place(),
            at.label() + " is inside the bus " + host.label(),
            "name a processor that runs threads");
      }
      at = host;
    }
    if (processor.host().isPresent() && processor.cores().orElse(1) > 1) {
      throw new InputException(
          processor.place(),
          processor.label() + " is one thread, and so has one core",
          "remove 'cores' or 'inside'");
    }
    if (processor.bitRate().isPresent()
        && (processor.policy().isPresent()
            || processor.cores().isPresent()
            || processor.host().isPresent()
            || processor.switchCost().isPresent()
            || processor.frame().isPresent()
            || processor.speed().compareTo(BigDecimal.ONE) != 0)) {
      throw new InputException(
          processor.place(),
          "the bus " + processor.label() + " has a key of a processor",
          "give it only 'can' and 'clock'");
    }
  }

  /** Returns a task as it runs on its processor. */
  TaskSpec placed(TaskSpec task) {
    ProcessorSpec processor = byLabel.get(task.core().orElse(""));
    if (processor == null && !byLabel.isEmpty()) {
      String label =
          task.core()
              .orElseThrow(
                  () ->
                      new InputException(
                          task.place(),
                          "task " + task.name() + " names no core, although there are 'processors'",
                          "give it a 'core'"));
      String hint = InputException.unknown("processor", label, byLabel.keySet()).remedy();
      if (hint.startsWith("did you mean")) {
        throw new InputException(
            task.place(),
            "task " + task.name() + " runs on '" + label + "', which is nearly a processor's name",
            hint + " If not, list '" + label + "' under 'processors' too");
      }
    }
    OptionalLong bitRate = processor == null ? OptionalLong.empty() : processor.bitRate();
    if (task.frame().isPresent() != bitRate.isPresent()) {
      throw bitRate.isPresent()
          ? new InputException(
              task.place(),
              "task " + task.name() + " is on a CAN bus, and has no 'frame'",
              "give one in place of its execution time, as in {id: 0x120, bytes: 8}")
          : new InputException(
              task.place(),
              "task " + task.name() + " has a 'frame', and is not on a CAN bus",
              "give it the 'core' of a processor with 'can'");
    }
    return task.frame().map(frame -> sent(task, frame, bitRate.getAsLong())).orElse(task);
  }

  private TaskSpec sent(TaskSpec task, CanFrame frame, long bitRate) {
    TaskSpec other = identifiers.put(List.of(task.core(), frame.rank()), task);
    if (other != null) {
      throw new InputException(
          task.place(),
          other.name()
              + " and "
              + task.name()
              + " have the identifier 0x"
              + Long.toHexString(frame.id())
              + " on one bus",
          "give each frame its own");
    }
    if (task.reservation().isPresent() || !task.sections().isEmpty()) {
      throw new InputException(
          task.place(), "the frame " + task.name() + " has a reservation or a lock", "remove that");
    }
    return task.toBuilder()
        .execution(frame.time(bitRate))
        .priority(highest == HighestPriority.LOWEST_NUMBER ? frame.rank() : -frame.rank())
        .preemptible(false)
        .onMiss(OnMiss.CONTINUE)
        .build();
  }
}
