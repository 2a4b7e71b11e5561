package org.stochrt.formats.amalthea;

import static java.util.Objects.requireNonNull;
import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.imported.Affinity;
import org.stochrt.formats.imported.Shorthands;
import org.stochrt.formats.imported.Ties;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.tree.Element;

/** Turns the tasks and interrupt routines of a model into a task set in milliseconds. */
final class AmaltheaReader {
  private final Notes notes = new Notes();
  private final Model model;
  private final Map<String, Core> cores;
  private final Activities activities;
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
    Map<Allocation, Amount> work = new LinkedHashMap<>();
    for (Allocation each : allocations()) {
      work.put(
          each,
          activities.work(
              each.process,
              each.usable().stream()
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new InputException(
                              each.process.place(),
                              "the model has no CPU for " + each.name,
                              "add one, or map the task"))));
      each.check(notes);
      if (each.usable().size() < each.cores.size()) {
        notes.onCore(
            each.name, OVERSTATES, "%s may also run on a GPU or accelerator, and here does not");
      }
    }
    activities.noteUncalled();
    var stimuli = new Stimuli(model, activities, notes);
    ListMultimap<Allocation, Stimuli.Releases> releases = LinkedListMultimap.create();
    work.keySet().forEach(each -> releases.putAll(each, stimuli.of(each.process)));
    Limits.TASKS.check(releases.size(), Place.NOWHERE);

    Policies.noteOverhead(model, notes);
    noteRunnableAllocations(work.keySet());

    List<Arrival> arrivals = arrivals(releases, work);
    Map<Optional<String>, Dispatching> byCore = new HashMap<>();
    Map<Optional<String>, String> policies = new LinkedHashMap<>();
    Multimaps.index(arrivals, Arrival::core)
        .asMap()
        .forEach(
            (core, own) -> {
              String policy =
                  Policies.choose(own.stream().map(Arrival::allocation).distinct().toList(), notes);
              policies.put(core, policy);
              byCore.put(core, new Dispatching(List.copyOf(own), policy, core.isEmpty(), notes));
            });
    policies.values().stream().limit(1).map(Selection::parse).forEach(set::policy);
    if (Set.copyOf(policies.values()).size() > 1) {
      set.processors(
          policies.entrySet().stream()
              .map(
                  core ->
                      ProcessorSpec.of(core.getKey().orElseThrow())
                          .withPolicy(Selection.parse(core.getValue())))
              .toList());
    }

    for (Arrival each : arrivals) {
      notes.runsOn(each.name(), each.allocation().cores.stream().map(own -> own.name).toList());
      notes.becomes(each.allocation().name, each.name());
    }
    var steps = new ProcessSteps(model, activities, arrivals, notes);
    List<TaskSpec> stepped = new ArrayList<>();
    for (Arrival each : arrivals) {
      Dispatching core = requireNonNull(byCore.get(each.core()));
      core.note(each);
      stepped.add(
          each.allocation()
              .process
              .place()
              .blame(() -> task(each, core, core.dispatched(each, steps.of(each))).build()));
    }
    List<TaskSpec> tasks = Shorthands.of(stepped, byCore.containsKey(Optional.empty()));
    Set<String> names = arrivals.stream().map(Arrival::name).collect(Collectors.toSet());
    set.chains(
        new EventChains(model, activities, names, notes)
            .read().stream().map(chain -> withMessages(chain, tasks)).toList());
    policies.forEach(
        (core, policy) ->
            Ties.note(
                tasks.stream().filter(task -> task.core().equals(core)).toList(),
                policy.equals(Policies.FIXED_PRIORITY),
                notes));
    return notes.finish(set, tasks);
  }

  private static ChainSpec withMessages(ChainSpec chain, List<TaskSpec> tasks) {
    return tasks.stream()
            .anyMatch(
                task ->
                    chain.path().contains(task.name())
                        && !task.hasPeriod()
                        && task.triggers().isEmpty())
        ? chain.withDoubt(
            Doubt.of(
                EITHER,
                "a task that is triggered in mid-job is taken to get its data with the trigger",
                ""))
        : chain;
  }

  private List<Allocation> allocations() {
    ListMultimap<Element, Element> mappings = LinkedListMultimap.create();
    for (Element mapping :
        model.all("mappingmodel", "taskallocation", "israllocation", "processallocation")) {
      Stream.of("task", "isr", "process")
          .filter(key -> !model.reference(mapping, key).isEmpty())
          .flatMap(key -> model.process(mapping, key).stream())
          .forEach(process -> mappings.put(process, mapping));
    }
    List<Element> processes = model.all("swmodel", "tasks", "isrs");
    Limits.TASKS.check(processes.size(), Place.NOWHERE);
    return processes.stream()
        .map(each -> new Allocation(model, each, mappings.get(each), cores, notes))
        .toList();
  }

  private void noteRunnableAllocations(Set<Allocation> tasks) {
    Map<Element, Allocation> byProcess = Maps.uniqueIndex(tasks, each -> each.process);
    for (Element mapping : model.all("mappingmodel", "runnableallocation")) {
      model.find("swmodel", "runnables", model.reference(mapping, "entity")).stream()
          .flatMap(runnable -> activities.callers(runnable).stream())
          .flatMap(caller -> Stream.ofNullable(byProcess.get(caller)))
          .filter(task -> !task.schedulerName().equals(model.reference(mapping, "scheduler")))
          .forEach(
              task ->
                  notes.onAll(
                      EITHER, "runnables run within their task, even if allocated elsewhere"));
    }
  }

  private List<Arrival> arrivals(
      ListMultimap<Allocation, Stimuli.Releases> releases, Map<Allocation, Amount> work) {
    var required = new Requirements(model, notes);
    Map<String, String> pinned = place(releases, work);
    List<Arrival> arrivals = new ArrayList<>();
    for (Allocation each : releases.keySet()) {
      Optional<String> core = Optional.ofNullable(pinned.get(each.name));
      Amount time =
          core.filter(own -> each.cores.size() > 1)
              .map(cores::get)
              .map(own -> activities.work(each.process, own))
              .orElseGet(() -> work.get(each));
      Optional<BigDecimal> deadline = required.of(each.process).or(() -> each.time("deadline"));
      for (Stimuli.Releases cause : releases.get(each)) {
        String name =
            releases.get(each).size() == 1 ? each.name : each.name + "/" + cause.stimulus();
        arrivals.add(new Arrival(name, each, cause, time, core, deadline));
      }
    }
    required.noteUnread();
    return arrivals;
  }

  /** Returns each task's own core, or nothing if they share all. */
  private Map<String, String> place(
      ListMultimap<Allocation, Stimuli.Releases> releases, Map<Allocation, Amount> work) {
    List<Affinity> affinities = new ArrayList<>();
    for (Allocation each : releases.keySet()) {
      double load = requireNonNull(work.get(each)).min() / releases.get(each).get(0).gap().max();
      affinities.add(
          new Affinity(each.name, each.usable().stream().map(core -> core.name).toList(), load));
      if (!each.isMapped() && each.cores.size() > 1) {
        notes.onCore(
            each.name, EITHER, "the model does not map %s to a core", "add a task allocation");
      }
    }
    if (Affinity.isGlobal(affinities)) {
      List<Core> shared = releases.keySet().iterator().next().cores;
      if (shared.stream().allMatch(shared.get(0)::isLike)) {
        notes.follow(Convention.GLOBAL, shared.size());
        set.cores(shared.size());

        return Map.of();
      }
    }
    return Affinity.pin(affinities, notes);
  }

  private TaskSpec.Builder task(
      Arrival arrival, Dispatching core, List<Step<DistributionSpec>> steps) {
    Stimuli.Releases cause = arrival.releases();
    TaskSpec.Builder task =
        TaskSpec.builder(arrival.name(), Steps.of(Shorthands.orIdle(steps)))
            .priority(arrival.allocation().rank())
            .preemptible(core.isPreemptible(arrival))
            .place(arrival.allocation().process.place());
    arrival.core().ifPresent(task::core);
    if (!cause.signalled()) {
      task.period(cause.gap().spec(RoundingMode.FLOOR));
    }
    Dispatching.activationLimit(arrival).ifPresent(task::maxPending);
    if (cause.offset().signum() != 0) {
      task.offset(Time.of(cause.offset()));
    }
    cause.jitter().ifPresent(delay -> task.jitter(delay.spec(RoundingMode.CEILING)));
    arrival
        .deadline()
        .ifPresentOrElse(
            deadline -> task.deadline(Time.of(deadline)),
            () -> notes.follow(arrival.allocation().name, Convention.IMPLICIT_DEADLINE));
    return task;
  }
}
