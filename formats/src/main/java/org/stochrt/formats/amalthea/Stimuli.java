package org.stochrt.formats.amalthea;

import static java.util.Objects.requireNonNull;
import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.tree.Element;

/** Reads when tasks are released. */
final class Stimuli {
  /** The releases that one stimulus causes. Times are in milliseconds. */
  record Releases(
      String stimulus, Amount gap, BigDecimal offset, Optional<Amount> jitter, boolean signalled) {
    Releases(String stimulus, Amount gap, BigDecimal offset, Optional<Amount> jitter) {
      this(stimulus, gap, offset, jitter, false);
    }
  }

  /** From each stimulus to those of the tasks that trigger it. */
  private final MutableGraph<String> causes = GraphBuilder.directed().allowsSelfLoops(true).build();

  private final Map<List<Object>, Optional<Releases>> known = new HashMap<>();

  private final Model model;
  private final Notes notes;

  Stimuli(Model model, Activities activities, Notes notes) {
    this.model = model;

    this.notes = notes;
    activities.triggers.forEach(
        (stimulus, task) ->
            model
                .references(process(task), "stimuli")
                .forEach(cause -> causes.putEdge(stimulus, cause)));
  }

  private Element process(String name) {
    return model
        .find("swmodel", "tasks", name)
        .or(() -> model.find("swmodel", "isrs", name))
        .orElseThrow();
  }

  /** Returns the releases of a task that can be modelled, and notes the others. */
  List<Releases> of(Element process) {
    String task = model.name(process);
    List<String> names = model.references(process, "stimuli");
    if (names.isEmpty()) {
      notes.onCore(task, UNDERSTATES, "no stimulus is given for %s, whose work is left out");
    }
    List<Releases> found = new ArrayList<>();
    for (String name : names) {
      Element stimulus = model.get(process, "stimulimodel", "stimuli", name);
      stimulus
          .place()
          .blame(() -> read(stimulus, task, 0))
          .ifPresentOrElse(
              releases -> {
                model.check(task, stimulus);
                found.add(releases);
              },
              () ->
                  notes.onCore(
                      task,
                      UNDERSTATES,
                      "the jobs of %s that come with no period or inter-arrival time are left"
                          + " out"));
    }
    return found;
  }

  private Optional<Releases> read(Element stimulus, String task, int depth) {
    if (!model.references(stimulus, "clock").isEmpty()) {
      notes.onCore(task, EITHER, "the varying clock of the stimulus of %s is not modelled");
    }
    if (stimulus
        .child("executioncondition", "enablingmodevaluelist", "disablingmodevaluelist")
        .isPresent()) {
      notes.onCore(task, OVERSTATES, "the conditional stimulus of %s is taken to be always on");
    }
    String name = stimulus.text("name");
    BigDecimal offset = stimulus.child("offset").map(Deviations::value).orElse(BigDecimal.ZERO);
    return switch (stimulus.type().replace("Stimulus", "")) {
      case "Periodic" ->
          stimulus
              .child("recurrence")
              .map(period -> periodic(stimulus, Deviations.value(period), offset, task));
      case "Sporadic", "RelativePeriodic" ->
          stimulus
              .child("nextoccurrence", "stimulusdeviation")
              .map(
                  gap ->
                      new Releases(
                          name,
                          times(RoundingMode.FLOOR, task).read(gap),
                          offset,
                          Optional.empty()));
      case "InterProcess" -> triggered(stimulus, task, depth);
      default -> Optional.empty();
    };
  }

  private Releases periodic(Element stimulus, BigDecimal period, BigDecimal offset, String task) {
    Amount delay = jitter(stimulus, task).orElse(Amount.ZERO);
    double closest = period.doubleValue() - (delay.max() - delay.min());
    if (stimulus
        .child("mindistance")
        .filter(least -> Deviations.value(least).doubleValue() > Math.max(closest, 0))
        .isPresent()) {
      notes.onCore(task, EITHER, "the least distance between the releases of %s is not modelled");
    }
    // A response time counts from the activation, so a constant delay is just an offset.
    return delay.parts().isEmpty()
        ? new Releases(
            stimulus.text("name"), Amount.of(period), offset.add(delay.fixed()), Optional.empty())
        : new Releases(stimulus.text("name"), Amount.of(period), offset, Optional.of(delay));
  }

  private Deviations times(RoundingMode safe, String task) {
    return new Deviations(BigDecimal.ONE, safe, notes, task);
  }

  private Optional<Amount> jitter(Element stimulus, String task) {
    Optional<Element> jitter = stimulus.child("jitter", "stimulusdeviation");
    if (jitter.isEmpty()) {
      return Optional.empty();
    }
    boolean onlyLate =
        Optional.of(jitter.get().children("entries"))
            .filter(bins -> !bins.isEmpty())
            .orElse(List.of(jitter.get()))
            .stream()
            .allMatch(
                range ->
                    Stream.of("lowerbound", "value")
                        .flatMap(figure -> Deviations.figure(range, figure).stream())
                        .anyMatch(least -> least.signum() >= 0));
    if (!onlyLate) {
      notes.onCore(task, EITHER, "the jitter of %s may release a job early, and is left out");
      return Optional.empty();
    }
    Amount delay = times(RoundingMode.CEILING, task).read(jitter.get());
    if (delay.parts().isEmpty()
        && Deviations.figure(jitter.get(), "lowerbound")
            .filter(least -> least.compareTo(delay.fixed()) < 0)
            .isPresent()) {
      notes.onCore(task, EITHER, "the jitter of %s is taken as a constant delay");
    }
    return Optional.of(delay);
  }

  /** A task that others trigger is signalled by them, or else at least keeps their rate. */
  private Optional<Releases> triggered(Element stimulus, String task, int depth) {
    Limits.NESTING.check(depth, stimulus.place());
    String name = stimulus.text("name");
    if (!causes.nodes().contains(name)
        || Graphs.hasCycle(Graphs.inducedSubgraph(causes, Graphs.reachableNodes(causes, name)))) {
      return Optional.empty();
    }
    List<Releases> found = new ArrayList<>();
    for (String cause : causes.successors(name)) {
      List<Object> key = List.of(cause, task);
      if (!known.containsKey(key)) {
        known.put(
            key, read(model.get(stimulus, "stimulimodel", "stimuli", cause), task, depth + 1));
      }
      requireNonNull(known.get(key)).ifPresent(found::add);
    }
    boolean counted = stimulus.child("counter").filter(Activities::skipsJobs).isPresent();
    if (found.isEmpty()
        || found.stream().anyMatch(cause -> !cause.gap().parts().isEmpty())
        || (counted && found.size() > 1)) {
      return Optional.empty();
    }
    if (counted) {
      notes.onCore(
          task,
          EITHER,
          "the releases of %s by another task are taken as periodic at that task's rate");
    }
    BigDecimal every =
        stimulus
            .child("counter")
            .flatMap(counter -> counter.number("prescaler"))
            .orElse(BigDecimal.ONE)
            .max(BigDecimal.ONE);
    return Optional.of(
        new Releases(
            stimulus.text("name"),
            Amount.of(found.get(0).gap().fixed().multiply(every)),
            counted ? found.get(0).offset() : BigDecimal.ZERO,
            Optional.empty(),
            !counted));
  }
}
