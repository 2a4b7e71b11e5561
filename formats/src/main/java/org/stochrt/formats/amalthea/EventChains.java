package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNCHECKED;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Element;

/** Turns the limits on reaction times and on the age of data into chains of tasks. */
final class EventChains {

  private final Model model;
  private final Activities activities;
  private final Notes notes;
  private final Set<String> tasks;

  EventChains(Model model, Activities activities, Set<String> tasks, Notes notes) {
    this.model = model;
    this.activities = activities;
    this.tasks = tasks;
    this.notes = notes;
  }

  List<ChainSpec> read() {
    List<ChainSpec> chains = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Element limit : model.all("constraintsmodel", "timingconstraints", "dataageconstraints")) {
      Optional<ChainSpec> chain =
          model
              .find("constraintsmodel", "eventchains", model.reference(limit, "scope"))
              .filter(unused -> limit.type().equals("EventChainLatencyConstraint"))
              .filter(unused -> limit.text("type").matches("Reaction|Age"))
              .flatMap(scope -> chain(limit, scope, names))
              .or(() -> dataAge(limit, names));
      chain.ifPresent(chains::add);
      if (chain.isEmpty()
          || limit
              .all()
              .anyMatch(part -> part.tag().matches("minimum(time)?") && part.hasNonZero("value"))) {
        notes.onTask(
            limit.find("name").map(Numbers::quote).orElse("one without a name"),
            UNCHECKED,
            "limits on chains, events and data, other than the longest reaction or age along tasks:"
                + " %s",
            "check them by other means, and remove them");
      }
    }
    return chains;
  }

  /** Returns the chain from the one task that writes a label to the one whose runnable reads it. */
  private Optional<ChainSpec> dataAge(Element limit, Set<String> names) {
    String label = model.reference(limit, "label");
    Optional<BigDecimal> most =
        limit
            .child("dataage")
            .flatMap(age -> age.child("maximumtime"))
            .map(Deviations::value)
            .filter(time -> time.signum() > 0);
    if (most.isEmpty()) {
      return Optional.empty();
    }
    List<Element> writers =
        model.all("swmodel", "runnables").stream()
            .filter(
                runnable ->
                    runnable
                        .all()
                        .anyMatch(
                            item ->
                                item.type().equals("LabelAccess")
                                    && item.text("access").equals("write")
                                    && model.reference(item, "data").equals(label)))
            .toList();
    List<String> path =
        Stream.of(
                writers,
                model.find("swmodel", "runnables", model.reference(limit, "runnable")).stream()
                    .toList())
            .flatMap(some -> regularCaller(some).stream())
            .toList();
    if (path.size() < 2 || path.get(0).equals(path.get(1))) {
      return Optional.empty();
    }
    notes.follow(Convention.IMPLICIT_COMMUNICATION);
    return Optional.of(
        ChainSpec.of(unique(limit.find("name").orElse(label), names), path)
            .withStart(Chain.Start.AGE)
            .withDeadline(Time.of(most.get()))
            .withDoubt(
                Doubt.of(
                    OVERSTATES,
                    "the age counts from the writer's release to the end of the reader's job",
                    ""))
            .at(limit.place()));
  }

  /** Returns the one task that calls some runnables, if each of its jobs does. */
  private Optional<String> regularCaller(List<Element> runnables) {
    List<Element> callers =
        runnables.stream().flatMap(each -> activities.callers(each).stream()).distinct().toList();
    return callers.stream()
        .findAny()
        .filter(
            only ->
                callers.size() == 1
                    && Collections.disjoint(activities.course(only).irregular, runnables))
        .map(model::name)
        .filter(tasks::contains);
  }

  private static String unique(String wanted, Set<String> names) {
    String name = wanted;
    for (int copy = 2; !names.add(name); copy++) {
      name = wanted + "-" + copy;
    }
    return name;
  }

  private Optional<ChainSpec> chain(Element limit, Element scope, Set<String> names) {
    List<Element> events = new ArrayList<>();
    Optional<BigDecimal> deadline =
        limit.child("maximum").map(Deviations::value).filter(time -> time.signum() > 0);
    if (deadline.isEmpty() || !addEvents(scope, events, 0)) {
      return Optional.empty();
    }
    List<String> path = new ArrayList<>();
    List<Doubt> doubts = new ArrayList<>();
    int reached = -1;
    for (Element event : events) {
      Optional<Element> process = process(event).filter(each -> tasks.contains(model.name(each)));
      if (process.isEmpty()) {
        return Optional.empty();
      }
      String task = model.name(process.get());
      int position =
          runnable(event)
              .map(List.copyOf(activities.course(process.get()).runnables)::indexOf)
              .orElse(-1);
      if (path.isEmpty() || !path.get(path.size() - 1).equals(task)) {
        path.add(task);
      } else if (position >= 0 && position < reached) {
        doubts.add(
            Doubt.of(
                UNDERSTATES,
                "data that goes back to an earlier runnable of " + task + " waits a period",
                ""));
      }
      Set<Element> irregular = activities.course(process.get()).irregular;
      if (runnable(event)
          .map(irregular::contains)
          .orElse(event.type().equals("LabelEvent") && !irregular.isEmpty())) {
        doubts.add(
            Doubt.of(
                UNDERSTATES,
                "only some jobs of " + task + " pass the data on, and here each does",
                ""));
      }
      reached = position;
    }
    if (!is(events.get(0), "activate") || !is(events.get(events.size() - 1), "terminate")) {
      doubts.add(
          Doubt.of(OVERSTATES, "the latency counts from a task's release to the end of a job", ""));
    }
    notes.follow(Convention.IMPLICIT_COMMUNICATION);
    ChainSpec chain =
        ChainSpec.of(unique(model.name(scope), names), path)
            .withStart(limit.text("type").equals("Age") ? Chain.Start.AGE : Chain.Start.RELEASE)
            .withDeadline(Time.of(deadline.get()))
            .at(limit.place());
    for (Doubt doubt : doubts) {
      chain = chain.withDoubt(doubt);
    }
    return Optional.of(chain);
  }

  private static boolean is(Element event, String type) {
    return event.type().equals("StimulusEvent")
        ? type.equals("activate")
        : event.type().equals("ProcessEvent") && event.text("eventtype").equals(type);
  }

  /** Adds a chain's events in order, and returns whether they are one known sequence. */
  private boolean addEvents(Element chain, List<Element> events, int depth) {
    Limits.NESTING.check(depth, chain.place());
    Limits.VALUES.check(events.size(), chain.place());
    boolean whole =
        chain.child("strands").isEmpty()
            && !chain.text("itemtype").equalsIgnoreCase("parallel")
            && addEvent(chain, "stimulus", events);
    for (Element segment : chain.children("segments", "items")) {
      Optional<Element> part =
          segment
              .child("eventchain")
              .filter(own -> !own.has("href"))
              .or(
                  () ->
                      model.find(
                          "constraintsmodel",
                          "eventchains",
                          model.reference(segment, "eventchain")));
      whole = whole && part.isPresent() && addEvents(part.get(), events, depth + 1);
    }
    return whole && addEvent(chain, "response", events);
  }

  private boolean addEvent(Element chain, String feature, List<Element> events) {
    Optional<Element> event = model.find("eventmodel", "events", model.reference(chain, feature));
    event.ifPresent(events::add);
    return event.isPresent();
  }

  private Optional<Element> runnable(Element event) {
    String feature = event.type().equals("RunnableEvent") ? "entity" : "runnable";
    return model.find("swmodel", "runnables", model.reference(event, feature));
  }

  /** Returns the one task or interrupt routine in which an event happens. */
  private Optional<Element> process(Element event) {
    String entity = model.reference(event, "entity");
    String named = event.type().equals("ProcessEvent") ? entity : model.reference(event, "process");
    List<Element> found;
    if (!named.isEmpty()) {
      found =
          Stream.of("tasks", "isrs")
              .flatMap(tag -> model.find("swmodel", tag, named).stream())
              .toList();
    } else if (event.type().equals("StimulusEvent")) {
      found =
          model.all("swmodel", "tasks", "isrs").stream()
              .filter(process -> model.references(process, "stimuli").contains(entity))
              .toList();
    } else {
      found = runnable(event).stream().flatMap(each -> activities.callers(each).stream()).toList();
    }
    return found.stream().findFirst().filter(only -> found.size() == 1);
  }
}
