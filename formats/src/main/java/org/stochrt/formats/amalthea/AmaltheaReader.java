package org.stochrt.formats.amalthea;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.imported.Affinity;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.tree.Element;

/** Turns the tasks and interrupt routines of a model into a task set in milliseconds. */
final class AmaltheaReader {
  private final Notes notes = new Notes();
  private final Model model;
  private final Map<String, Core> cores;
  private final Activities activities;
  private final Map<String, BigDecimal> deadlines = new HashMap<>();
  private final TaskSetSpec.Builder set =
      TaskSetSpec.builder()
          .unit(Unit.MS)
          .onMiss(OnMiss.CONTINUE)
          .highestPriority(HighestPriority.HIGHEST_NUMBER);

  AmaltheaReader(Source source) {
    model = new Model(source, notes);
    if (model.all("swmodel", "tasks", "isrs").isEmpty()) {
      throw new InputException(
          "the model has no tasks", "name a model whose runnables are called by tasks");
    }
    cores = Core.all(model, notes);
    activities = new Activities(model, notes);
  }

  TaskSetSpec read() {
    model.all("constraintsmodel", "requirements").forEach(this::requirement);
    Map<Allocation, Amount> work = new LinkedHashMap<>();
    for (Allocation each : allocations()) {
      Optional<Core> cpu = each.cores.stream().filter(Core::isCpu).findFirst();
      if (cpu.isPresent()) {
        work.put(each, activities.work(each.process, cpu.get()));
      } else {
        notes.assume(each.name, "the work of %s on a GPU or accelerator is left out");
        activities.skip(each.process);
      }
    }
    activities.noteUncalled();
    var stimuli = new Stimuli(model, activities.triggers, notes);
    ListMultimap<Allocation, Stimuli.Releases> releases = LinkedListMultimap.create();
    work.keySet().forEach(each -> releases.putAll(each, stimuli.of(each.process)));
    Limits.TASKS.check(releases.size(), Place.NOWHERE);
    Map<String, String> pinned = place(releases, work);
    Policies.choose(List.copyOf(releases.keySet()), set, notes);
    if (model.all("osmodel", "operatingsystems").stream()
        .anyMatch(os -> !model.references(os, "overhead").isEmpty())) {
      notes.unmodelled(Policies.OVERHEAD);
    }

    List<TaskSpec> tasks = new ArrayList<>();
    for (Allocation each : releases.keySet()) {
      Optional<Core> core = Optional.ofNullable(pinned.get(each.name)).map(cores::get);
      Amount time =
          core.filter(own -> each.cores.size() > 1)
              .map(own -> activities.work(each.process, own))
              .orElseGet(() -> work.get(each));
      for (Stimuli.Releases cause : releases.get(each)) {
        String name =
            releases.get(each).size() == 1 ? each.name : each.name + "/" + cause.stimulus();
        TaskSpec.Builder task = each.process.place().blame(() -> task(name, each, cause, time));
        core.ifPresent(own -> task.core(own.name));
        tasks.add(task.build());
      }
    }
    return notes.finish(set, tasks);
  }

  private List<Allocation> allocations() {
    ListMultimap<String, Element> mappings = LinkedListMultimap.create();
    for (Element mapping :
        model.all("mappingmodel", "taskallocation", "israllocation", "processallocation")) {
      Stream.of("task", "isr", "process")
          .flatMap(key -> model.references(mapping, key).stream())
          .forEach(name -> mappings.put(name, mapping));
    }
    List<Element> processes = model.all("swmodel", "tasks", "isrs");
    Limits.TASKS.check(processes.size(), Place.NOWHERE);
    return processes.stream()
        .map(each -> new Allocation(model, each, mappings.get(each.text("name")), cores, notes))
        .toList();
  }

  private void requirement(Element requirement) {
    String task = model.reference(requirement, "process");
    Optional<Element> deadline =
        requirement
            .child("limit")
            .filter(
                limit ->
                    limit.text("metric").equals("ResponseTime")
                        && !limit.text("limittype").equals("LowerLimit"))
            .flatMap(limit -> limit.child("limitvalue"));
    if (deadline.isPresent() && !task.isEmpty()) {
      deadlines.merge(task, Deviations.value(deadline.get()), BigDecimal::min);
    } else {
      notes.assume("requirements other than a task's response time are not checked");
    }
  }

  /** Returns each task's own core, or nothing if they share all. */
  private Map<String, String> place(
      ListMultimap<Allocation, Stimuli.Releases> releases, Map<Allocation, Amount> work) {
    List<Affinity> affinities = new ArrayList<>();
    for (Allocation each : releases.keySet()) {
      double load = requireNonNull(work.get(each)).min() / releases.get(each).get(0).gap().max();
      affinities.add(
          new Affinity(
              each.name,
              each.cores.stream().filter(Core::isCpu).map(core -> core.name).toList(),
              load));
      if (!each.isMapped() && each.cores.size() > 1) {
        notes.assume(each.name, "the model does not map %s to a core");
      }
    }
    if (Affinity.isGlobal(affinities)) {
      List<Core> shared = releases.keySet().iterator().next().cores;
      if (shared.stream().allMatch(shared.get(0)::isLike)) {
        notes.assume("all tasks are scheduled globally on " + shared.size() + " cores");
        set.cores(shared.size());
        Affinity.noteOverlap(notes);
        return Map.of();
      }
    }
    return Affinity.pin(affinities, notes);
  }

  private TaskSpec.Builder task(
      String name, Allocation allocation, Stimuli.Releases cause, Amount work) {
    String preemption = allocation.process.text("preemption");
    TaskSpec.Builder task =
        TaskSpec.builder(
                name, cause.gap().spec(RoundingMode.FLOOR), work.spec(RoundingMode.CEILING))
            .priority(allocation.priority().orElse(0L))
            .preemptible(!preemption.equals("non_preemptive"))
            .place(allocation.process.place());
    if (preemption.equals("cooperative")) {
      notes.unmodelled(
          allocation.name, "the cooperative scheduling of %s is taken as fully preemptive");
    }
    if (allocation.process.hasNonZero("multipletaskactivationlimit")) {
      notes.assume(
          allocation.name, "releases of %s beyond the activation limit are queued, not lost");
    }
    if (cause.offset().signum() != 0) {
      task.offset(Time.of(cause.offset()));
    }
    cause.jitter().ifPresent(task::jitter);
    Optional.ofNullable(deadlines.get(allocation.name))
        .ifPresentOrElse(
            deadline -> task.deadline(Time.of(deadline)),
            () ->
                notes.assume(
                    allocation.name,
                    "no response time is required of %s, so the next release is the deadline"));
    return task;
  }
}
