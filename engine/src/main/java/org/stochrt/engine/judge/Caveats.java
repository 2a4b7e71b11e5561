package org.stochrt.engine.judge;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.stochrt.api.Objective;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.prepare.Doubts;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.Influence;
import org.stochrt.model.ticks.RoundingLoss;

/**
 * The differences between a task's analysed set and the stated one that hold a verdict back.
 *
 * @param covers whether a result's upper end holds for the times as typed
 * @param coarse whether rounding may have added misses
 * @param unmodelled whether the source has load or delay that the task set leaves out
 * @param overstated whether the reader made a guess that may add misses
 */
public record Caveats(
    Predicate<Result> covers, boolean coarse, boolean unmodelled, boolean overstated) {
  public static final Caveats NONE = new Caveats(result -> true, false, false, false);

  public static Caveats of(Session session, TaskSet core, Task task) {
    RoundingLoss loss = session.system.loss();
    List<TaskSpec> stated = Doubts.sources(core, task).stream().map(session::stated).toList();
    return new Caveats(
        loss.covering(core, task),
        loss.mayOverstate(core, task),
        stated.stream().anyMatch(source -> !source.unmodelled().isEmpty()),
        stated.stream().anyMatch(source -> !source.overstated().isEmpty()));
  }

  public static Caveats of(Session session, TaskSet core, Task task, Objective objective) {
    RoundingLoss loss = session.system.loss();
    List<Task> influences = Influence.on(core, task, objective);
    List<TaskSpec> stated = influences.stream().map(session::stated).toList();
    return new Caveats(
        loss.covering(core, task, objective),
        loss.mayOverstate(influences),
        !Doubts.unmodelled(session.spec, objective).isEmpty()
            || stated.stream().anyMatch(source -> !source.unmodelled().isEmpty()),
        stated.stream().anyMatch(source -> !source.overstated().isEmpty()));
  }

  /** Returns why a result within a limit does not meet it. */
  Optional<String> againstMet(Result result) {
    if (unmodelled) {
      return Optional.of(
          "the task set leaves out load or delay (see the warnings); model that, and remove"
              + " 'unmodelled' from a converted file");
    }
    return covers.test(result)
        ? Optional.empty()
        : Optional.of(
            "rounding changed the phasing and can hide misses; a resolution that holds each time"
                + " would settle it");
  }

  /** Returns why a result above a limit does not violate it. */
  Optional<String> againstViolated() {
    if (overstated) {
      return Optional.of(
          "they rest on a guess that may overstate the misses (see the warnings); check it, and"
              + " remove 'overstated' from a converted file");
    }
    return coarse
        ? Optional.of(
            "rounding may have added misses; a finer resolution, or the default, would settle it")
        : Optional.empty();
  }
}
