package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.tree.Element;

/** Reads when tasks are released. */
final class Stimuli {
  /** The releases that one stimulus causes. Times are in milliseconds. */
  record Releases(
      String stimulus,
      Amount gap,
      BigDecimal offset,
      Optional<Amount> jitter,
      Optional<String> trigger) {
    Releases(String stimulus, Amount gap, BigDecimal offset, Optional<Amount> jitter) {
      this(stimulus, gap, offset, jitter, Optional.empty());
    }
  }

  private static final int LONGEST_CHAIN = 20;

  private final Model model;
  private final Notes notes;
  private final Activities activities;

  Stimuli(Model model, Activities activities, Notes notes) {
    this.model = model;
    this.activities = activities;
    this.notes = notes;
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

  /** A task that one other task triggers comes after it, or else at least keeps its rate. */
  private Optional<Releases> triggered(Element stimulus, String task, int depth) {
    Set<String> callers = activities.triggers.get(stimulus.text("name"));
    if (callers.size() != 1 || depth > LONGEST_CHAIN) {
      return Optional.empty();
    }
    String callerName = callers.iterator().next();
    Element caller =
        model
            .find("swmodel", "tasks", callerName)
            .orElseGet(() -> model.get(stimulus, "swmodel", "isrs", callerName));
    List<String> causes = model.references(caller, "stimuli");
    if (causes.size() != 1) {
      return Optional.empty();
    }
    BigDecimal every =
        stimulus
            .child("counter")
            .flatMap(counter -> counter.number("prescaler"))
            .orElse(BigDecimal.ONE)
            .max(BigDecimal.ONE);
    Optional<Releases> releases =
        read(model.get(caller, "stimulimodel", "stimuli", causes.get(0)), task, depth + 1)
            .filter(cause -> cause.gap().parts().isEmpty())
            .map(
                cause ->
                    new Releases(
                        stimulus.text("name"),
                        Amount.of(cause.gap().fixed().multiply(every)),
                        cause.offset(),
                        Optional.empty()));
    if (releases.isEmpty()) {
      return releases;
    }
    if (stimulus.child("counter").filter(Activities::skipsJobs).isPresent()) {
      notes.onCore(
          task,
          EITHER,
          "the releases of %s by another task are taken as periodic at that task's rate");
      return releases;
    }
    Course course = activities.course(caller);
    List<Course.Effect> effects =
        course.effects.stream()
            .filter(
                effect -> model.reference(effect.item(), "stimulus").equals(stimulus.text("name")))
            .toList();
    if (effects.size() != 1 || !effects.get(0).certain()) {
      notes.onCore(
          task, EITHER, "the triggers of %s by another task are taken to come once in each job");
    } else if (!course.endsWith(effects.get(0))) {
      notes.onCore(
          task, EITHER, "other tasks trigger %s in mid-job, and here do so as their jobs end");
    }
    return releases.map(
        cause ->
            new Releases(
                cause.stimulus(),
                cause.gap(),
                BigDecimal.ZERO,
                Optional.empty(),
                Optional.of(callerName)));
  }
}
