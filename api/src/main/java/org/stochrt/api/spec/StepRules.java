package org.stochrt.api.spec;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;

/** Checks that the steps of a task make sense in their order. Each error names the step. */
final class StepRules {
  private StepRules() {}

  /** Visits each step, with the words that name it. */
  static void each(TaskSpec task, BiConsumer<Step<DistributionSpec>, String> visitor) {
    task.steps()
        .ifPresent(
            steps -> {
              for (int shape = 0; shape < steps.shapes().size(); shape++) {
                for (int i = 0; i < steps.shapes().get(shape).size(); i++) {
                  visitor.accept(steps.shapes().get(shape).get(i), label(task, shape, i));
                }
              }
            });
  }

  private static String label(TaskSpec task, int shape, int index) {
    Steps<DistributionSpec> steps = task.steps().orElseThrow();
    return "task "
        + task.name()
        + (steps.order().isPresent() ? ", shape " + (shape + 1) : "")
        + ": step "
        + (index + 1)
        + ", '"
        + steps.shapes().get(shape).get(index)
        + "',";
  }

  static Place place(TaskSpec task, Step<?> step) {
    return step.place().equals(Place.NOWHERE) ? task.place() : step.place();
  }

  /** Checks a task, given the one spelling of each name. */
  static void check(TaskSpec task, UnaryOperator<String> key) {
    task.steps()
        .ifPresent(
            steps -> {
              if (!task.sections().isEmpty()) {
                throw new InputException(
                    task.place(),
                    "task " + task.name() + " has both steps and 'critical'",
                    "write the sections as 'lock' and 'unlock' steps");
              }
              IntStream.range(0, steps.shapes().size())
                  .forEach(shape -> check(task, steps, shape, key));
            });
  }

  private static void check(
      TaskSpec task, Steps<DistributionSpec> steps, int shape, UnaryOperator<String> key) {
    List<Step<DistributionSpec>> own = steps.shapes().get(shape);
    Set<String> signalled = new HashSet<>();
    Map<String, Integer> locked = new LinkedHashMap<>();
    for (int i = 0; i < own.size(); i++) {
      Step<DistributionSpec> step = own.get(i);
      String name = key.apply(step.name());
      if (step.kind() == Step.Kind.SIGNAL) {
        signalled.add(name);
      } else if (step.kind() == Step.Kind.JOIN && !signalled.remove(name)) {
        throw error(
            task, shape, i, "has no signal to wait for", "put {signal: " + name + "} before it");
      } else if (step.kind() == Step.Kind.LOCK && locked.put(name, i) != null) {
        throw error(task, shape, i, "takes a lock that the job holds", "unlock it first");
      } else if (step.kind() == Step.Kind.UNLOCK && locked.remove(name) == null) {
        throw error(
            task,
            shape,
            i,
            "frees a lock that the job does not hold",
            "put {lock: " + name + "} before it");
      } else if (steps.order().isPresent()
          && step.time().orElse(null) instanceof DistributionSpec.Samples samples
          && samples.trace().length() != steps.jobs(shape)) {
        throw error(
            task,
            shape,
            i,
            "has " + samples.trace().length() + " samples for " + steps.jobs(shape) + " jobs",
            "give one for each job of this shape");
      }
    }
    locked.forEach(
        (name, index) -> {
          throw error(task, shape, index, "has no unlock", "add {unlock: " + name + "}");
        });
  }

  private static InputException error(
      TaskSpec task, int shape, int index, String problem, String remedy) {
    return new InputException(
        place(task, task.steps().orElseThrow().shapes().get(shape).get(index)),
        label(task, shape, index) + " " + problem,
        remedy);
  }
}
