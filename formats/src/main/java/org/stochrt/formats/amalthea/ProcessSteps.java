package org.stochrt.formats.amalthea;

import static java.util.Objects.requireNonNull;
import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.Step;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.imported.HeldLocks;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.tree.Element;

/**
 * Turns what a process does into steps: runs, between its triggers, waits for events, semaphores
 * and places to yield.
 */
final class ProcessSteps {
  private final Model model;
  private final Activities activities;
  private final List<Arrival> arrivals;
  private final Notes notes;
  private final HeldLocks locks;
  private final IdentityHashMap<Arrival, List<Step<DistributionSpec>>> steps =
      new IdentityHashMap<>();

  ProcessSteps(Model model, Activities activities, List<Arrival> arrivals, Notes notes) {
    this.model = model;
    this.activities = activities;
    this.arrivals = arrivals;
    this.notes = notes;
    locks = new HeldLocks(notes, false);
    for (Arrival task : arrivals) {
      List<Step<DistributionSpec>> own = follow(task);
      steps.put(task, own);
      locks.add(task.name(), task.core(), own);
    }
  }

  List<Step<DistributionSpec>> of(Arrival task) {
    return locks.kept(task.name(), requireNonNull(steps.get(task)));
  }

  private Course course(Arrival task) {
    return activities.course(task.allocation().process);
  }

  private List<Step<DistributionSpec>> follow(Arrival task) {
    Course course = course(task);
    List<Step<DistributionSpec>> all = new ArrayList<>();
    Set<Arrival> started = new LinkedHashSet<>();
    Set<Arrival> unplaced = new LinkedHashSet<>();
    Amount done = Amount.ZERO;
    for (Course.Effect effect : course.effects) {
      boolean placed = course.isPlaced(effect) && effect.before().startsWith(done);
      List<Step<DistributionSpec>> own =
          switch (effect.item().type()) {
            case "InterProcessTrigger", "InterProcessActivation" ->
                signals(effect.item(), placed ? started : unplaced);
            case "WaitEvent" -> join(task, effect.item(), placed ? started : Set.of());
            case "SemaphoreAccess" -> access(task, effect.item(), placed);
            case "SetEvent" -> List.of();
            default -> yields(task, placed);
          };
      if (placed && !own.isEmpty()) {
        run(effect.before().after(done), all);
        done = effect.before();
        all.addAll(own);
      }
    }
    run(course.total.after(done), all);
    for (Arrival other : unplaced) {
      notes.onCore(
          other.name(),
          EITHER,
          "the triggers of %s that only some jobs reach are taken to come once, as each job ends");
      all.add(Step.named(Step.Kind.SIGNAL, other.name()));
    }
    return all;
  }

  private static void run(Amount work, List<Step<DistributionSpec>> steps) {
    if (!work.isZero()) {
      steps.add(Step.timed(Step.Kind.RUN, work.spec(RoundingMode.CEILING)));
    }
  }

  private List<Step<DistributionSpec>> signals(Element trigger, Set<Arrival> started) {
    List<Arrival> targets =
        arrivals.stream()
            .filter(
                other ->
                    other.releases().signalled()
                        && other.releases().stimulus().equals(model.reference(trigger, "stimulus")))
            .toList();
    started.addAll(targets);
    return targets.stream()
        .map(other -> Step.<DistributionSpec>named(Step.Kind.SIGNAL, other.name()))
        .toList();
  }

  private List<String> events(Element item) {
    return item.children("eventmask").stream()
        .flatMap(mask -> model.references(mask, "events").stream())
        .toList();
  }

  /**
   * A wait is a join if each event is set only by a task that the job has triggered, as that ends.
   */
  private List<Step<DistributionSpec>> join(Arrival task, Element wait, Set<Arrival> started) {
    List<String> events = events(wait);
    Set<Arrival> setters = new LinkedHashSet<>();
    boolean joins =
        events.size() == 1 || (!events.isEmpty() && wait.text("masktype").equals("AND"));
    for (String event : events) {
      List<Arrival> own =
          arrivals.stream().filter(other -> sets(other, event).findAny().isPresent()).toList();
      joins &=
          own.size() == 1
              && started.contains(own.get(0))
              && sets(own.get(0), event)
                  .allMatch(set -> set.certain() && course(own.get(0)).endsWith(set));
      setters.addAll(own);
    }
    if (!joins) {
      notes.onCore(
          task.name(),
          EITHER,
          "the waits of %s for events that no task which it triggers sets as it ends are not"
              + " modelled");
      return List.of();
    }
    started.removeAll(setters);
    if (wait.text("waitingbehaviour").equals("active")) {
      noteSpinning(task, setters);
    }
    return setters.stream()
        .map(other -> Step.<DistributionSpec>named(Step.Kind.JOIN, other.name()))
        .toList();
  }

  private Stream<Course.Effect> sets(Arrival task, String event) {
    return course(task).effects.stream()
        .filter(
            effect ->
                effect.item().type().equals("SetEvent") && events(effect.item()).contains(event));
  }

  /** Spinning differs from sleeping only for the tasks that it keeps from the core. */
  private void noteSpinning(Arrival task, Set<Arrival> awaited) {
    long rank = task.allocation().rank();
    boolean preemptive = Preemption.of(task.allocation().process) == Preemption.PREEMPTIVE;
    if (preemptive
        && task.core().isPresent()
        && awaited.stream()
            .allMatch(
                other -> other.core().equals(task.core()) && other.allocation().rank() > rank)) {
      return;
    }
    arrivals.stream()
        .filter(
            other ->
                !other.equals(task)
                    && other.core().equals(task.core())
                    && (!preemptive || other.allocation().rank() <= rank))
        .forEach(
            other ->
                notes.onTask(
                    other.name(),
                    UNDERSTATES,
                    "%s can run while another task waits actively, which in the model keeps the"
                        + " core",
                    "make that wait passive, if it is"));
  }

  private List<Step<DistributionSpec>> access(Arrival task, Element item, boolean placed) {
    String lock = model.reference(item, "semaphore");
    String access = item.find("access").orElse(item.text("accessenum"));
    Optional<Element> semaphore =
        model.find("osmodel", "semaphores", lock).filter(each -> isLock(each, access));
    if (semaphore.isEmpty() || !placed) {
      locks.refuse(
          task.name(),
          lock,
          semaphore.isEmpty()
              ? "are semaphores that count, or are not fully defined,"
              : "only some jobs take");
      return List.of();
    }
    if (!semaphore.get().text("priorityceilingprotocol").equals("true")
        && !semaphore.get().text("semaphoretype").equals("Resource")) {
      notes.onCore(
          task.allocation().name,
          EITHER,
          "the semaphores of %s have no priority ceiling, and are given one");
    }
    return List.of(Step.named(access.equals("release") ? Step.Kind.UNLOCK : Step.Kind.LOCK, lock));
  }

  private static boolean isLock(Element semaphore, String access) {
    boolean binary = semaphore.number("maxvalue").orElse(BigDecimal.ONE).doubleValue() <= 1;
    return access.matches("exclusive|release") || (access.equals("request") && binary);
  }

  private List<Step<DistributionSpec>> yields(Arrival task, boolean placed) {
    if (Preemption.of(task.allocation().process) == Preemption.PREEMPTIVE) {
      return List.of();
    }
    if (!placed) {
      notes.onCore(
          task.name(),
          EITHER,
          "the places at which only some jobs of %s yield the core are not modelled");
    }
    return List.of(Step.named(Step.Kind.YIELD, ""));
  }
}
