package org.stochrt.formats.amalthea;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.formats.imported.Notes;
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
    name =
        process
            .find("name")
            .orElseThrow(
                () -> new InputException(process.place(), "a task has no name", "give it one"));
    mapping = mappings.stream().findFirst();
    String schedulerName =
        mapping
            .map(each -> model.reference(each, isInterrupt() ? "controller" : "scheduler"))
            .orElse("");
    List<Element> schedulers = model.all("osmodel", "taskschedulers");
    scheduler =
        model
            .find("osmodel", "taskschedulers", schedulerName)
            .or(() -> schedulers.stream().findFirst().filter(only -> schedulers.size() == 1));
    List<String> names = mapping.map(each -> model.references(each, "affinity")).orElse(List.of());
    if (names.isEmpty()) {
      names = responsibility(schedulerName);
    }
    for (String core : names) {
      if (!all.containsKey(core)) {
        throw InputException.unknown("core", core, all.keySet())
            .at(mapping.orElse(process).place());
      }
    }
    List<String> allowed = names;
    cores =
        all.values().stream()
            .filter(core -> allowed.isEmpty() ? core.isCpu() : allowed.contains(core.name))
            .toList();
    notes.runsOn(name, cores.stream().map(core -> core.name).toList());
    if (mappings.size() > 1
        || scheduler.flatMap(each -> each.child("parentassociation")).isPresent()) {
      notes.unmodelled(name, "the hierarchy of schedulers above %s is not modelled");
    }
  }

  private List<String> responsibility(String schedulerName) {
    return model.all("mappingmodel", "schedulerallocation", "coreallocation").stream()
        .filter(each -> model.reference(each, "scheduler").equals(schedulerName))
        .flatMap(
            each ->
                Stream.of("responsibility", "core")
                    .flatMap(key -> model.references(each, key).stream()))
        .toList();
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
                each.tag().equals("computationitems")
                    || (each.tag().equals("delay") && each.hasNonZero("value")));
  }

  Optional<Long> priority() {
    Optional<Long> stated = parameter("priority");
    return isInterrupt() ? Optional.of(INTERRUPT + stated.orElse(0L)) : stated;
  }

  /** Returns the OSEK group, whose members do not preempt each other, or 0. */
  long group() {
    return parameter("osektaskgroup").or(() -> parameter("taskgroup")).orElse(0L);
  }

  /** Looks in each place where some version keeps it. Several write 0 for "not here". */
  private Optional<Long> parameter(String key) {
    List<Element> holders =
        Stream.of(
                mapping.stream().flatMap(each -> each.children("schedulingparameters").stream()),
                mapping.stream(),
                Stream.of(process),
                process.children("customproperties").stream())
            .flatMap(some -> some)
            .toList();
    return holders.stream()
        .flatMap(holder -> parameter(holder, key).stream())
        .min(Comparator.comparing(value -> value == 0));
  }

  private Optional<Long> parameter(Element holder, String key) {
    Optional<String> text =
        model.reference(holder, "key").equalsIgnoreCase(key)
            ? holder.child("value").map(value -> value.find("value").orElse("0"))
            : holder.find(key);
    return text.map(
        number ->
            holder
                .place()
                .blame(
                    () ->
                        Numbers.whole(
                            number, "'" + key + "'", Integer.MIN_VALUE, Integer.MAX_VALUE)));
  }
}
