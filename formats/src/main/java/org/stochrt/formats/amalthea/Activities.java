package org.stochrt.formats.amalthea;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.tree.Element;

/** Adds up what a task does, through its runnable calls and branches. */
final class Activities {
  private static final Pattern CONTAINER =
      Pattern.compile("callgraph|activitygraph|graphentries|runnableitems|items|calls");

  /** The tasks that trigger each stimulus. */
  final SetMultimap<String, String> triggers = LinkedHashMultimap.create();

  private final Model model;
  private final Notes notes;
  private final boolean memoryTakesTime;
  private final Set<Element> called = new HashSet<>();
  private long visited;

  private record Caller(Element process, Core core, BigDecimal cyclesPerMs, int depth) {
    String name() {
      return process.text("name");
    }
  }

  Activities(Model model, Notes notes) {
    this.model = model;
    this.notes = notes;
    memoryTakesTime =
        model.contents("hwmodel").anyMatch(each -> each.tag().matches(".*latenc.*|datarate"));
  }

  /** Returns a task's execution time on a core. */
  Amount work(Element process, Core core) {
    return content(process, new Caller(process, core, core.cyclesPerMs(), 0));
  }

  /** Marks the runnables of a task that is left out as accounted for. */
  void skip(Element process) {
    process
        .all()
        .forEach(
            item ->
                model
                    .find("swmodel", "runnables", model.reference(item, "runnable"))
                    .ifPresent(called::add));
  }

  void noteUncalled() {
    model.all("swmodel", "runnables").stream()
        .filter(runnable -> !called.contains(runnable))
        .forEach(
            runnable ->
                notes.assume(
                    runnable.text("name"), "runnables that no task calls are left out: %s"));
  }

  private Amount content(Element parent, Caller outer) {
    Limits.NESTING.check(outer.depth(), parent.place());
    var caller = new Caller(outer.process(), outer.core(), outer.cyclesPerMs(), outer.depth() + 1);
    List<Amount> terms = new ArrayList<>();
    for (Element child : parent.children()) {
      Limits.VALUES.check(++visited, child.place());
      if (CONTAINER.matcher(child.tag()).matches()) {
        terms.add(child.place().blame(() -> item(child, caller)));
      }
    }
    return Amount.sum(terms);
  }

  private Amount item(Element item, Caller caller) {
    String type = item.type();
    if (item.child("counter").isPresent()) {
      notes.assume(
          caller.name(),
          "the activities of %s that come only every few jobs are counted in each job");
    }
    if (type.endsWith("ModeSwitch") || type.equals("Switch")) {
      return heaviest(item, caller);
    }
    if (type.matches(".*Probabi\\w+Switch")) {
      List<Element> entries = item.children("entries");
      return Amount.mixture(
          entries.stream().map(entry -> content(entry, caller)).toList(),
          entries.stream()
              .map(e -> e.number("probability").orElse(BigDecimal.ZERO).doubleValue())
              .toList(),
          RoundingMode.CEILING);
    }
    return switch (type) {
      case "", "CallSequence", "Group" -> {
        if (item.text("interruptible").equals("false")) {
          notes.unmodelled(caller.name(), "the uninterruptible sections of %s are not modelled");
        }
        yield content(item, caller);
      }
      case "WhileLoop" -> {
        notes.unmodelled(caller.name(), "the loops of %s are counted once");
        yield content(item, caller);
      }
      case "RunnableCall", "TaskRunnableCall" -> call(item, "runnable", caller);
      case "SynchronousServerCall" -> call(item, "serverrunnable", caller);
      case "Ticks" -> forCore(item, BigDecimal.ONE, caller);
      case "RunnableInstructions" -> forCore(item, instructionsPerCycle(caller), caller);
      case "InstructionsConstant", "InstructionsDeviation" ->
          cycles(item, instructionsPerCycle(caller), caller);
      case "ExecutionNeed" -> needs(item, caller);
      default -> {
        noteEffect(item, caller);
        yield Amount.ZERO;
      }
    };
  }

  private static BigDecimal instructionsPerCycle(Caller caller) {
    return caller.core().perCycle("Instructions").orElseThrow();
  }

  private Amount call(Element item, String feature, Caller caller) {
    Element runnable = model.get(item, "swmodel", "runnables", model.reference(item, feature));
    called.add(runnable);
    if (runnable.child("executioncondition").isPresent()) {
      notes.assume(caller.name(), "the conditional runnables of %s are taken to run in each job");
    }
    return content(runnable, caller);
  }

  /** Modes have no probabilities, so only a branch that outlasts all others is a safe stand-in. */
  private Amount heaviest(Element item, Caller caller) {
    List<Amount> branches =
        item.children("entries", "defaultentry").stream()
            .map(entry -> content(entry, caller))
            .sorted(
                Comparator.comparingDouble(Amount::max).thenComparingDouble(Amount::min).reversed())
            .toList();
    Amount heaviest = branches.isEmpty() ? Amount.ZERO : branches.get(0);
    if (branches.stream().skip(1).anyMatch(other -> other.max() > heaviest.min())) {
      notes.unmodelled(
          caller.name(),
          "each mode switch of %s is taken at one branch, which another may outlast");
    } else if (heaviest.max() > 0) {
      notes.assume(caller.name(), "each mode switch of %s is taken at its longest branch");
    }
    return heaviest;
  }

  private Optional<Element> extended(Element item, Caller caller) {
    return item.children("extended").stream()
        .filter(entry -> model.reference(entry, "key").equals(caller.core().type))
        .findFirst();
  }

  private Amount forCore(Element item, BigDecimal perCycle, Caller caller) {
    Optional<Element> deviation =
        extended(item, caller)
            .flatMap(entry -> entry.child("value"))
            .or(() -> item.child("default"));
    if (deviation.isEmpty() && item.child("extended").isPresent()) {
      notes.unmodelled(
          caller.name(), "a runnable of %s gives no cycles for its type of core, and is left out");
    }
    return deviation.map(each -> cycles(each, perCycle, caller)).orElse(Amount.ZERO);
  }

  private Amount needs(Element item, Caller caller) {
    List<Amount> terms = new ArrayList<>();
    List<Element> needs =
        extended(item, caller)
            .map(entry -> entry.children("value"))
            .orElse(item.children("default", "needs"));
    for (Element need : needs) {
      Optional<BigDecimal> perCycle = caller.core().perCycle(model.reference(need, "key"));
      if (perCycle.isPresent()) {
        need.child("value").ifPresent(value -> terms.add(cycles(value, perCycle.get(), caller)));
      }
    }
    if (terms.size() < needs.size() || (needs.isEmpty() && item.child("extended").isPresent())) {
      notes.unmodelled(
          caller.name(), "an execution need of %s that its core does not rate is left out");
    }
    return Amount.sum(terms);
  }

  private Amount cycles(Element deviation, BigDecimal perCycle, Caller caller) {
    return new Deviations(
            perCycle.multiply(caller.cyclesPerMs()),
            RoundingMode.CEILING,
            clause -> notes.assume(caller.name(), clause))
        .read(deviation);
  }

  private void noteEffect(Element item, Caller caller) {
    String task = caller.name();
    switch (item.type()) {
      case "InterProcessTrigger", "InterProcessActivation" ->
          triggers.put(model.reference(item, "stimulus"), task);
      case "LabelAccess", "SenderReceiverRead", "SenderReceiverWrite", "ChannelSend" -> {
        if (memoryTakesTime) {
          notes.unmodelled(task, "the time for the memory accesses of %s is not modelled");
        } else {
          notes.assume(task, "the memory accesses of %s take no time, as the hardware states none");
        }
      }
      case "WaitEvent", "SemaphoreAccess", "ChannelReceive", "GetResultServerCall" ->
          notes.unmodelled(
              task, "the waits of %s for events, semaphores or channels are not modelled");
      case "SchedulePoint" -> {
        if (caller.process().text("preemption").equals("non_preemptive")) {
          notes.unmodelled(task, "the schedule points of %s are not modelled");
        }
      }
      case "EnforcedMigration", "AsynchronousServerCall" ->
          notes.unmodelled("work that moves to another core (" + item.type() + ") is not modelled");
      case "SetEvent",
          "ClearEvent",
          "ModeLabelAccess",
          "LocalModeLabelAssignment",
          "CustomEventTrigger",
          "TerminateProcess" -> {}
      default -> notes.unmodelled(task, "an activity of an unknown kind in %s is left out");
    }
  }
}
