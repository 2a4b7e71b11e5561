package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.tree.Element;

/** Adds up what a task does, through its runnable calls and branches. */
final class Activities {
  private static final Pattern CONTAINER =
      Pattern.compile("callgraph|activitygraph|graphentries|runnableitems?|items|calls");

  /** The tasks that trigger each stimulus. */
  final SetMultimap<String, String> triggers = LinkedHashMultimap.create();

  private final Model model;
  private final Notes notes;
  private final boolean memoryTakesTime;
  private final Measurements measurements;
  private final SetMultimap<Element, Element> callers = LinkedHashMultimap.create();
  private final Map<Element, Course> courses = new HashMap<>();
  private long visited;

  private record Caller(
      String name,
      Element process,
      Course course,
      Core core,
      BigDecimal cyclesPerMs,
      Optional<Element> runnable,
      int depth) {
    Caller deeper() {
      return new Caller(name, process, course, core, cyclesPerMs, runnable, depth + 1);
    }

    Caller in(Element called) {
      return new Caller(name, process, course, core, cyclesPerMs, Optional.of(called), depth);
    }
  }

  Activities(Model model, Notes notes) {
    this.model = model;
    this.notes = notes;
    measurements = new Measurements(model, notes);
    memoryTakesTime =
        model.contents("hwmodel").anyMatch(each -> each.tag().matches(".*latenc.*|datarate"));
  }

  /** Returns a task's execution time on a core. */
  Amount work(Element process, Core core) {
    model.check(model.name(process), process);
    var course = new Course();
    var caller =
        new Caller(
            model.name(process), process, course, core, core.cyclesPerMs(), Optional.empty(), 0);
    courses.put(process, course);
    course.total = measured(process, caller, () -> content(process, caller)).time();
    if (!course.timed) {
      notes.onTask(
          caller.name(),
          UNDERSTATES,
          "no execution time is given for %s, so it takes none",
          "give it ticks");
    }
    return course.total;
  }

  /** Returns what a task does on the core for which its work was last asked. */
  Course course(Element process) {
    return Objects.requireNonNull(courses.get(process));
  }

  /** Returns the tasks and interrupt routines that call a runnable. */
  Set<Element> callers(Element runnable) {
    return callers.get(runnable);
  }

  void noteUncalled() {
    for (Element runnable : model.all("swmodel", "runnables")) {
      if (callers.containsKey(runnable)) {
        continue;
      }
      notes.follow(model.name(runnable), Convention.UNCALLED);
      if (Stream.of("activation", "activations")
          .anyMatch(feature -> !model.references(runnable, feature).isEmpty())) {
        notes.onAll(
            UNDERSTATES, "the load of runnables that have an activation but no task is left out");
      }
    }
  }

  private Flow content(Element parent, Caller outer) {
    Limits.NESTING.check(outer.depth(), parent.place());
    Caller caller = outer.deeper();
    List<Flow> steps = new ArrayList<>();
    caller.course().enter(steps);
    for (Element child : parent.children()) {
      Limits.VALUES.check(++visited, child.place());
      if (CONTAINER.matcher(child.tag()).matches()) {
        steps.add(child.place().blame(() -> item(child, caller)));
      }
    }
    caller.course().leave();
    return Flow.sequence(steps);
  }

  private Flow item(Element item, Caller caller) {
    boolean counted = item.child("counter").filter(Activities::skipsJobs).isPresent();
    Flow flow =
        caller
            .course()
            .visit(
                counted || item.type().matches(".*Switch|WhileLoop"), () -> activity(item, caller));
    if (!counted) {
      return flow;
    }
    notes.onTask(
        caller.name(),
        OVERSTATES,
        "the activities of %s that come only every few jobs are taken at their worst");
    return Flow.of(flow.time());
  }

  static boolean skipsJobs(Element counter) {
    return counter.hasNonZero("offset")
        || counter.number("prescaler").filter(n -> n.compareTo(BigDecimal.ONE) > 0).isPresent();
  }

  private Flow activity(Element item, Caller caller) {
    return switch (item.type()) {
      case "Switch", "ModeSwitch", "RunnableModeSwitch" -> Flow.of(heaviest(item, caller));
      case "ProbabilitySwitch", "ProbabiltitySwitch", "RunnableProbabilitySwitch" ->
          drawn(item, caller);
      case "", "CallSequence", "Group" -> {
        if (item.text("interruptible").equalsIgnoreCase("false")) {
          notes.onCore(
              caller.name(), EITHER, "the uninterruptible sections of %s are not modelled");
        }
        yield content(item, caller);
      }
      case "WhileLoop" -> {
        notes.onTask(caller.name(), EITHER, "the loops of %s are counted once");
        yield content(item, caller);
      }
      case "TerminateProcess" -> Flow.STOP;
      case "RunnableCall", "TaskRunnableCall" -> call(item, "runnable", caller);
      case "SynchronousServerCall" -> call(item, "serverrunnable", caller);
      case "Ticks" -> Flow.of(forCore(item, BigDecimal.ONE, caller));
      case "RunnableInstructions" -> Flow.of(forCore(item, instructionsPerCycle(caller), caller));
      case "InstructionsConstant", "InstructionsDeviation" ->
          Flow.of(cycles(item, instructionsPerCycle(caller), caller));
      case "ExecutionNeed" -> Flow.of(needs(item, caller));
      default -> {
        noteEffect(item, caller);
        yield Flow.of(Amount.ZERO);
      }
    };
  }

  private Flow drawn(Element item, Caller caller) {
    List<Element> entries = item.children("entries");
    List<Double> weights =
        entries.stream()
            .map(entry -> entry.number("probability").orElse(BigDecimal.ZERO).doubleValue())
            .toList();
    if (Amount.total(weights) < 1 - 1e-6) {
      notes.onTask(
          caller.name(), EITHER, "probabilities of %s that add up to less than 1 are scaled up");
    }
    return Flow.choice(entries.stream().map(entry -> content(entry, caller)).toList(), weights);
  }

  private static BigDecimal instructionsPerCycle(Caller caller) {
    return caller.core().perCycle("Instructions").orElseThrow();
  }

  private Flow call(Element item, String feature, Caller caller) {
    Element runnable = model.get(item, "swmodel", "runnables", model.reference(item, feature));
    callers.put(runnable, caller.process());
    model.check(caller.name(), runnable);
    Course course = caller.course();
    course.runnables.add(runnable);
    if (caller.runnable().isEmpty() && Preemption.of(caller.process()) == Preemption.COOPERATIVE) {
      course.add(item);
    }
    boolean conditional = runnable.child("executioncondition").isPresent();
    if (runnable.children().isEmpty() && !measurements.has(runnable)) {
      notes.onTask(
          caller.name(),
          UNDERSTATES,
          "runnables of %s are empty, and so take no time",
          "give them ticks");
    }
    Flow flow =
        course.visit(
            conditional,
            () -> {
              noteCertainty(caller.in(runnable));
              return measured(runnable, caller, () -> content(runnable, caller.in(runnable)));
            });
    if (!conditional) {
      return flow;
    }
    notes.onTask(
        caller.name(), OVERSTATES, "the conditional runnables of %s are taken to run in each job");
    return Flow.of(flow.time());
  }

  private static void noteCertainty(Caller caller) {
    if (!caller.course().isCertain()) {
      caller.course().irregular.add(caller.runnable().orElse(caller.process()));
    }
  }

  /** Follows a task or a runnable. If it states no time, what was measured of it stands in. */
  private Flow measured(Element element, Caller caller, Supplier<Flow> activities) {
    Course course = caller.course();
    boolean before = course.timed;
    course.timed = false;
    Flow stated = activities.get();
    Flow flow = measurements.instead(element, caller.name(), stated, course.timed);
    course.timed |= before || measurements.has(element);
    return flow;
  }

  /**
   * Modes have no probabilities, so only a branch that outlasts all others, and after which the
   * process goes on, is a safe stand-in.
   */
  private Amount heaviest(Element item, Caller caller) {
    List<Flow> flows =
        item.children("entries", "defaultentry").stream()
            .map(entry -> content(entry, caller))
            .toList();
    List<Amount> branches =
        Stream.concat(
                flows.stream().map(Flow::time),
                Stream.of(Amount.ZERO).filter(none -> item.child("defaultentry").isEmpty()))
            .distinct()
            .sorted(
                Comparator.comparingDouble(Amount::max).thenComparingDouble(Amount::min).reversed())
            .toList();
    Amount heaviest = branches.get(0);
    if (branches.stream().skip(1).anyMatch(other -> other.max() > heaviest.min())) {
      notes.onTask(
          caller.name(),
          EITHER,
          "each mode switch of %s is taken at one branch, which another may outlast");
    } else if (branches.size() > 1 || flows.stream().anyMatch(flow -> !flow.stops().isEmpty())) {
      notes.onTask(
          caller.name(), OVERSTATES, "each mode switch of %s is taken at its longest branch");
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
      notes.onTask(
          caller.name(),
          UNDERSTATES,
          "a runnable of %s gives no cycles for its type of core, and is left out");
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
      notes.onTask(
          caller.name(),
          UNDERSTATES,
          "an execution need of %s that its core does not rate is left out");
    }
    return Amount.sum(terms);
  }

  private Amount cycles(Element deviation, BigDecimal perCycle, Caller caller) {
    caller.course().timed = true;
    return new Deviations(
            perCycle.multiply(caller.cyclesPerMs()), RoundingMode.CEILING, notes, caller.name())
        .read(deviation);
  }

  private void noteEffect(Element item, Caller caller) {
    String task = caller.name();
    switch (item.type()) {
      case "InterProcessTrigger", "InterProcessActivation" -> {
        triggers.put(model.reference(item, "stimulus"), task);
        caller.course().add(item);
      }
      case "SemaphoreAccess", "WaitEvent", "SetEvent", "SchedulePoint" -> caller.course().add(item);
      case "LabelAccess", "SenderReceiverRead", "SenderReceiverWrite", "ChannelSend" -> {
        noteCertainty(caller);
        if (memoryTakesTime) {
          notes.onTask(task, UNDERSTATES, "the time for the memory accesses of %s is not modelled");
        } else {
          notes.follow(task, Convention.FREE_MEMORY);
        }
      }
      case "ChannelReceive", "GetResultServerCall" ->
          notes.onCore(task, EITHER, "the waits of %s for channels or servers are not modelled");

      case "EnforcedMigration", "AsynchronousServerCall" ->
          notes.onAll(
              EITHER, "work that moves to another core (" + item.type() + ") is not modelled");
      case "ClearEvent", "ModeLabelAccess", "LocalModeLabelAssignment", "CustomEventTrigger" -> {}
      default -> notes.onCore(task, EITHER, "an activity of an unknown kind in %s is left out");
    }
  }
}
