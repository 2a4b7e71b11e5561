package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Element;

/** Where a task or an interrupt routine runs, under which scheduler and at which priority. */
final class Allocation {
  /** Puts interrupt routines above all tasks, whose priorities are Java ints. */
  private static final long INTERRUPT = 10_000_000_000L;

  final Element process;
  final String name;

  /** The cores on which it may run. */
  final List<Core> cores;

  private final Model model;
  private final Optional<Element> mapping;
  private final Optional<Element> scheduler;

  Allocation(
      Model model, Element process, List<Element> mappings, Map<String, Core> all, Notes notes) {
    this.model = model;
    this.process = process;
    if (process.find("name").isEmpty()) {
      throw new InputException(process.place(), "a task has no name", "give it one");
    }
    name = model.name(process);
    mapping = mappings.stream().findFirst();
    String kind = isInterrupt() ? "interruptcontrollers" : "taskschedulers";
    String stated =
        mapping.flatMap(each -> references(each, "scheduler", "controller").findFirst()).orElse("");
    List<Element> schedulers = model.all("osmodel", kind);
    scheduler =
        stated.isEmpty()
            ? schedulers.stream().findFirst().filter(only -> schedulers.size() == 1)
            : model.find("osmodel", kind, stated);
    if (scheduler.isEmpty() && !stated.isEmpty()) {
      notes.onCore(
          name,
          EITHER,
          "the scheduler of %s is in none of the model's files",
          "put its file in the same folder");
    }
    List<String> served = responsibility(scheduler.map(model::name).orElse(stated));
    List<String> affinity =
        mapping.stream().flatMap(each -> references(each, "affinity", "coreaffinity")).toList();
    List<String> both = affinity.stream().filter(served::contains).toList();
    List<String> names = affinity.isEmpty() ? served : both.isEmpty() ? affinity : both;
    for (String core : names) {
      if (!all.containsKey(core)) {
        throw InputException.unknown("core", core, all.keySet())
            .at(mapping.orElse(process).place());
      }
    }
    cores =
        all.values().stream()
            .filter(core -> names.isEmpty() ? core.isCpu() : names.contains(core.name))
            .toList();
    notes.runsOn(name, cores.stream().map(core -> core.name).toList());
    if (mappings.size() > 1
        || scheduler.flatMap(each -> each.child("parentassociation")).isPresent()) {
      notes.onCore(name, EITHER, "the hierarchy of schedulers above %s is not modelled");
    }
  }

  private List<String> responsibility(String schedulerName) {
    String otherType = isInterrupt() ? "=TaskScheduler" : "=InterruptController";
    return model.all("mappingmodel", "schedulerallocation", "coreallocation").stream()
        .filter(each -> model.reference(each, "scheduler").equals(schedulerName))
        // A controller and a scheduler may share a name.
        .filter(each -> Model.links(each, "scheduler").noneMatch(link -> link.endsWith(otherType)))
        .flatMap(each -> references(each, "responsibility", "core"))
        .toList();
  }

  private Stream<String> references(Element from, String... features) {
    return Stream.of(features).flatMap(feature -> model.references(from, feature).stream());
  }

  /** Notes what the reader does not know in the allocation and in the scheduler. */
  void check(Notes notes) {
    Stream.concat(mapping.stream(), scheduler.stream()).forEach(each -> model.check(name, each));
    if (process.children("customproperties").stream()
        .anyMatch(
            each -> each.text("key").matches("(?i).*(deadline|period|jitter|budget|wcet).*"))) {
      notes.onCore(name, EITHER, "a custom property of %s that looks like timing is not read");
    }
    for (Element parameter : parameters()) {
      String key = model.reference(parameter, "key");
      if (!key.matches("(?i)|priority|taskGroup|deadline|period")) {
        notes.onCore(
            name,
            EITHER,
            "a scheduling parameter of %s, such as a budget or a slice, is not modelled");
      }
    }
  }

  /** Returns the CPUs among its cores, or else its accelerators. */
  List<Core> usable() {
    return cores.stream().anyMatch(Core::isCpu)
        ? cores.stream().filter(Core::isCpu).toList()
        : cores;
  }

  /** Returns whether the scheduler is one that reads a deadline or a period. */
  private boolean ranksByTime() {
    return algorithm().matches("EarliestDeadlineFirst|DeadlineMonotonic|RateMonotonic");
  }

  /** Returns the name of its scheduler, or the empty string. */
  String schedulerName() {
    return scheduler.map(model::name).orElse("");
  }

  boolean isMapped() {
    return mapping.isPresent();
  }

  boolean isInterrupt() {
    return process.tag().equals("isrs");
  }

  /** Returns the name of the scheduling algorithm, or the empty string. */
  String algorithm() {
    return scheduler
        .map(
            each ->
                each.child("schedulingalgorithm")
                    .map(Element::type)
                    .orElse(model.reference(each, "definition")))
        .orElse("");
  }

  /** Returns whether the operating system spends cycles of its own. */
  boolean hasOverhead() {
    return scheduler.stream()
        .flatMap(Element::all)
        .anyMatch(
            each ->
                each.tag().matches("computationitems|instructions")
                    || (each.tag().equals("delay") && each.hasNonZero("value")));
  }

  Optional<Long> priority() {
    // The first versions leave out a priority of 0, their default.
    return parameter("priority")
        .or(() -> Optional.of(0L).filter(zero -> model.version.matches("0\\.7\\..*|0\\.8\\.0")));
  }

  /** Returns the priority on one scale for tasks and interrupt routines. */
  long rank() {
    return (isInterrupt() ? INTERRUPT : 0) + priority().orElse(0L);
  }

  /** Returns a scheduling parameter that is a time, in milliseconds. */
  Optional<BigDecimal> time(String key) {
    return parameters().stream()
        .filter(each -> model.reference(each, "key").equalsIgnoreCase(key))
        .flatMap(each -> each.child("value").stream())
        .findFirst()
        .or(() -> defaultValue(key).filter(usual -> ranksByTime()))
        .map(Deviations::value);
  }

  private List<Element> parameters() {
    return mapping.map(each -> each.children("schedulingparameters")).orElse(List.of());
  }

  private Optional<Element> defaultValue(String key) {
    return model.all("osmodel", "schedulingparameterdefinitions").stream()
        .filter(definition -> definition.text("name").equalsIgnoreCase(key))
        .flatMap(definition -> definition.child("defaultvalue").stream())
        .findFirst();
  }

  /** Returns the OSEK group, whose members do not preempt each other, or 0. */
  long group() {
    return parameter("osektaskgroup").or(() -> parameter("taskgroup")).orElse(0L);
  }

  /** Looks in each place where some version keeps it. Several write 0 for "not here". */
  private Optional<Long> parameter(String key) {
    List<Element> holders =
        Stream.of(
                parameters().stream(),
                mapping.stream(),
                Stream.of(process),
                process.children("customproperties").stream())
            .flatMap(some -> some)
            .toList();
    return holders.stream()
        .flatMap(holder -> parameter(holder, key).stream())
        .min(Comparator.comparing(value -> value == 0))
        .or(() -> defaultValue(key).map(each -> whole(each, key, each.find("value").orElse("0"))));
  }

  private Optional<Long> parameter(Element holder, String key) {
    Optional<String> text =
        model.reference(holder, "key").equalsIgnoreCase(key)
            ? holder.child("value").map(value -> value.find("value").orElse("0"))
            : holder.find(key);
    return text.map(number -> whole(holder, key, number));
  }

  private static long whole(Element holder, String key, String number) {
    return holder
        .place()
        .blame(() -> Numbers.whole(number, "'" + key + "'", Integer.MIN_VALUE, Integer.MAX_VALUE));
  }
}
