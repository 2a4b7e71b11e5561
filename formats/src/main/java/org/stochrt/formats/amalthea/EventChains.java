package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNCHECKED;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Element;

/** Turns the limits on the reaction time of event chains into chains of tasks. */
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
              .filter(unused -> limit.text("type").equals("Reaction"))
              .flatMap(scope -> chain(limit, scope, names));
      chain.ifPresent(chains::add);
      if (chain.isEmpty()
          || limit.child("minimum").filter(t -> t.hasNonZero("value")).isPresent()) {
        notes.onTask(
            limit.find("name").map(Numbers::quote).orElse("one without a name"),
            UNCHECKED,
            "limits on chains, events and the age of data, other than the longest reaction along"
                + " tasks: %s",
            "check them by other means, and remove them");
      }
    }
    return chains;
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
    String name = model.name(scope);
    for (int copy = 2; !names.add(name); copy++) {
      name = model.name(scope) + "-" + copy;
    }
    ChainSpec chain =
        ChainSpec.of(name, path).withDeadline(Time.of(deadline.get())).at(limit.place());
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
