package org.stochrt.model.ticks;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Options;
import org.stochrt.api.Place;
import org.stochrt.api.Processor;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.policy.FixedPriority;

/** The processors of a task set as stated, with what each inherits, and their form in ticks. */
final class TypedProcessors {
  private static final String OWN = "own";

  private record Policy(Scheduler scheduler, Options options, Place place) {}

  private final TaskSetSpec set;
  private final Map<String, ProcessorSpec> byLabel = new LinkedHashMap<>();
  private final Map<String, Policy> policies = new HashMap<>();
  private final Policy usual;

  TypedProcessors(TaskSetSpec set, Scheduler scheduler, Function<String, Scheduler> schedulers) {
    this.set = set;
    usual = policy(set.policy(), name -> scheduler);
    for (ProcessorSpec processor : set.processors()) {
      byLabel.put(processor.label(), processor);
      policies.put(
          processor.label(),
          processor.bitRate().isPresent()
              ? new Policy(new FixedPriority(), Options.NONE, processor.place())
              : processor.policy().map(own -> policy(own, schedulers)).orElse(usual));
    }
  }

  private static Policy policy(Selection selection, Function<String, Scheduler> schedulers) {
    return selection
        .place()
        .blame(
            () -> {
              Scheduler scheduler = schedulers.apply(selection.name());
              return new Policy(
                  scheduler, Options.parse(scheduler, selection.options()), selection.place());
            });
  }

  private Policy policy(String label) {
    return policies.getOrDefault(label, usual);
  }

  Scheduler scheduler(String label) {
    return policy(label).scheduler;
  }

  Options options(String label) {
    return policy(label).options;
  }

  /** Returns where a label's policy was typed. */
  Place place(String label) {
    return policy(label).place;
  }

  int cores(String label) {
    ProcessorSpec own = byLabel.get(label);
    return own == null
        ? set.cores()
        : own.host().isPresent() || own.bitRate().isPresent() ? 1 : own.cores().orElse(set.cores());
  }

  boolean describes(String label) {
    return byLabel.containsKey(label);
  }

  /** Returns a label's processor, and those that it is inside. */
  private Stream<ProcessorSpec> outwards(String label) {
    return Stream.iterate(
        byLabel.get(label), Objects::nonNull, inner -> inner.host().map(byLabel::get).orElse(null));
  }

  /** Returns the label of the real processor on which one runs. */
  String root(String label) {
    return outwards(label).map(ProcessorSpec::label).reduce(label, (inner, outer) -> outer);
  }

  BigDecimal speed(String label) {
    return outwards(label).map(ProcessorSpec::speed).reduce(BigDecimal.ONE, BigDecimal::multiply);
  }

  private String clock(String label) {
    return outwards(label)
        .flatMap(own -> own.clock().map(name -> name.equals(OWN) ? own.label() : name).stream())
        .findFirst()
        .orElse("");
  }

  String clock(TaskSpec task) {
    return task.clock()
        .map(name -> name.equals(OWN) ? "task " + task.name() : name)
        .orElseGet(() -> clock(task.core().orElse("")));
  }

  /** Returns whether there are several clocks, whose phases are continuous. */
  boolean drift() {
    return Stream.concat(
                set.tasks().stream().filter(TaskSpec::hasPeriod).map(this::clock),
                byLabel.values().stream()
                    .filter(own -> own.frame().isPresent())
                    .map(own -> clock(own.label())))
            .distinct()
            .count()
        > 1;
  }

  /** Returns the times that a tick ought to hold. */
  Stream<Time> times() {
    return Stream.concat(
        Stream.concat(Stream.of(usual), byLabel.keySet().stream().map(this::policy))
            .flatMap(policy -> policy.options.times().stream()),
        byLabel.values().stream()
            .flatMap(
                own ->
                    Stream.of(own.switchCost().stream(), own.frame().stream(), own.edges().stream())
                        .flatMap(times -> times)));
  }

  /** Starts a task set with the policies and the processors in some ticks. */
  TaskSet.Builder start(List<Task> tasks, Timebase timebase) {
    return TaskSet.builder(usual.scheduler, tasks)
        .cores(set.cores())
        .timebase(timebase)
        .options(usual.options)
        .locking(set.locking())
        .processors(
            byLabel.values().stream()
                .map(own -> own.place().blame(() -> inTicks(own, timebase)))
                .toList());
  }

  private Processor inTicks(ProcessorSpec stated, Timebase timebase) {
    String label = stated.label();
    Processor processor =
        Processor.of(label, scheduler(label), options(label), cores(label))
            .withClock(clock(label))
            .withSwitchCost(
                stated
                    .switchCost()
                    .map(time -> TypedTask.whole(time, "the switch of " + label, timebase))
                    .orElse(0L));
    if (stated.frame().isPresent()) {
      long frame = TypedTask.whole(stated.frame().get(), "the frame of " + label, timebase);
      List<Long> edges = edges(stated, frame, timebase);
      processor =
          edges.equals(List.of(0L, frame)) ? processor : processor.withWindows(frame, edges);
    }
    return stated.host().isEmpty()
        ? processor
        : processor.withHost(
            stated.host().get(),
            set.highestPriority() == HighestPriority.LOWEST_NUMBER
                ? stated.priority()
                : -stated.priority());
  }

  /** Sorts the windows, and joins those that touch. */
  private static List<Long> edges(ProcessorSpec stated, long frame, Timebase timebase) {
    List<List<Time>> windows = new ArrayList<>(Lists.partition(stated.edges(), 2));
    windows.sort(Comparator.comparingDouble(window -> timebase.ticks(window.get(0))));
    List<Long> edges = new ArrayList<>();
    for (List<Time> window : windows) {
      String name = "the window " + window + " of " + stated.label();
      long from = TypedTask.whole(window.get(0), "the start of " + name, timebase);
      long to = TypedTask.whole(window.get(1), "the end of " + name, timebase);
      long last = edges.isEmpty() ? -1 : edges.get(edges.size() - 1);
      if (from >= to || to > frame || from < last) {
        throw new InputException(
            name
                + (from >= to
                    ? " is empty"
                    : to > frame
                        ? " leaves the frame of " + stated.frame().orElseThrow()
                        : " overlaps another"),
            "give each window as [start, end], apart from the others and within the frame");
      }
      if (from == last) {
        edges.set(edges.size() - 1, to);
      } else {
        Collections.addAll(edges, from, to);
      }
    }
    return edges;
  }

  /**
   * Checks that each thread has a place of its own among fixed priorities, and returns the
   * warnings.
   */
  List<String> check() {
    for (ProcessorSpec thread : byLabel.values()) {
      thread
          .host()
          .ifPresent(
              host -> {
                List<TaskSpec> tasks =
                    set.tasks().stream().filter(task -> task.core().equals(thread.host())).toList();
                if (!scheduler(host).name().equals(new FixedPriority().name())
                    || tasks.stream().anyMatch(task -> task.priority().isEmpty())) {
                  throw new InputException(
                      thread.place(),
                      thread.label()
                          + " has a priority inside "
                          + host
                          + ", which ranks its tasks otherwise",
                      "give "
                          + host
                          + " 'policy: fixed-priority', and each of its tasks a 'priority'");
                }
                if (Stream.concat(
                            tasks.stream().map(task -> task.priority().orElseThrow()),
                            byLabel.values().stream()
                                .filter(other -> other.host().equals(thread.host()))
                                .map(ProcessorSpec::priority))
                        .filter(priority -> priority == thread.priority())
                        .count()
                    > 1) {
                  throw new InputException(
                      thread.place(),
                      thread.label()
                          + " shares the priority "
                          + thread.priority()
                          + " inside "
                          + host,
                      "give it one of its own");
                }
              });
    }
    Set<String> used =
        set.tasks().stream()
            .flatMap(task -> outwards(task.core().orElse("")))
            .map(ProcessorSpec::label)
            .collect(Collectors.toSet());
    return byLabel.keySet().stream()
        .filter(label -> !used.contains(label))
        .map(label -> "no task runs on the processor '" + label + "'; check the tasks' 'core'")
        .toList();
  }
}
