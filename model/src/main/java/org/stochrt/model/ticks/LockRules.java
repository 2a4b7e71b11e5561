package org.stochrt.model.ticks;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.Locking;
import org.stochrt.api.Place;
import org.stochrt.api.Step;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** Checks how the tasks of a set use their locks. */
final class LockRules {
  private final Timebase timebase;

  /** An edge from each lock to those that are taken while it is held. */
  private final MutableGraph<String> nested = GraphBuilder.directed().build();

  private final Map<String, Set<TaskSpec>> users = new LinkedHashMap<>();

  private final TypedProcessors processors;

  private LockRules(TypedProcessors processors, Timebase timebase) {
    this.processors = processors;
    this.timebase = timebase;
  }

  static void check(
      TaskSetSpec set, TypedProcessors processors, Timebase timebase, Consumer<String> warnings) {
    var rules = new LockRules(processors, timebase);
    for (TaskSpec task : set.tasks()) {
      List<TaskSpec.Section> sections = task.sections();
      for (int i = 0; i < sections.size(); i++) {
        rules.use(task, sections.get(i).lock(), sections.get(i).place());
        for (int j = 0; j < i; j++) {
          rules.compare(set.locking(), sections.get(j), sections.get(i));
        }
      }
      task.steps()
          .ifPresent(steps -> steps.shapes().forEach(shape -> rules.follow(set, task, shape)));
    }
    rules.users.forEach(
        (lock, tasks) -> {
          if (tasks.size() == 1) {
            warnings.accept(
                "only "
                    + tasks.iterator().next().name()
                    + " uses the lock '"
                    + lock
                    + "', so it blocks nobody; check its spelling");
          }
        });
  }

  private void follow(TaskSetSpec set, TaskSpec task, List<Step<DistributionSpec>> steps) {
    Set<String> open = new LinkedHashSet<>();
    Set<String> held = new LinkedHashSet<>();
    for (int i = 0; i < steps.size(); i++) {
      Step<DistributionSpec> step = steps.get(i);
      Place place = step.place().equals(Place.NOWHERE) ? task.place() : step.place();
      boolean sleeps = step.kind() == Step.Kind.WAIT || step.kind() == Step.Kind.JOIN;
      if (step.kind() == Step.Kind.LOCK) {
        use(task, step.name(), place);
        held.forEach(outer -> nest(set.locking(), outer, step.name(), place));
        open.add(step.name());
      } else if (step.kind() == Step.Kind.UNLOCK) {
        open.remove(step.name());
        held.remove(step.name());
      } else if (sleeps && !open.isEmpty() && set.locking() == Locking.CEILING) {
        throw new InputException(
            place,
            "task "
                + task.name()
                + ": step "
                + (i + 1)
                + ", '"
                + step
                + "', sleeps with the lock '"
                + open.iterator().next()
                + "', which a ceiling does not allow",
            "unlock it first, or use 'locking: inheritance'");
      } else if (sleeps || step.kind() == Step.Kind.RUN) {
        held.addAll(open);
      }
    }
  }

  private void use(TaskSpec task, String lock, Place place) {
    Set<TaskSpec> own = users.computeIfAbsent(lock, key -> new LinkedHashSet<>());
    own.add(task);
    TaskSpec first = own.iterator().next();
    boolean shared = processors.cores(task.core().orElse("")) > 1;
    if (shared || !first.core().equals(task.core())) {
      throw new InputException(
          place,
          "the lock '"
              + lock
              + "' "
              + (shared
                  ? "would be used on all the shared cores"
                  : "is used on two cores, by " + first.name() + " and " + task.name()),
          "put all its tasks on one core");
    }
  }

  private void compare(Locking locking, TaskSpec.Section earlier, TaskSpec.Section later) {
    boolean inOrder =
        start(earlier).compareTo(start(later)) < 0
            || (start(earlier).compareTo(start(later)) == 0
                && end(earlier).compareTo(end(later)) >= 0);
    TaskSpec.Section outer = inOrder ? earlier : later;
    TaskSpec.Section inner = inOrder ? later : earlier;
    if (end(outer).compareTo(start(inner)) <= 0) {
      return;
    }
    if (end(inner).compareTo(end(outer)) > 0 || inner.lock().equals(outer.lock())) {
      throw new InputException(
          later.place(),
          "the sections on '" + outer.lock() + "' and '" + inner.lock() + "' overlap",
          "keep them apart, or nest one wholly in a section on another lock");
    }
    // Locks that are taken at the same instant are taken together or not at all.
    if (start(outer).compareTo(start(inner)) < 0) {
      nest(locking, outer.lock(), inner.lock(), later.place());
    }
  }

  private void nest(Locking locking, String outer, String inner, Place place) {
    if (locking == Locking.INHERITANCE) {
      nested.putEdge(outer, inner);
      if (Graphs.hasCycle(nested)) {
        throw new InputException(
            place,
            "'"
                + inner
                + "' is nested in '"
                + outer
                + "' here, and the other way round elsewhere, which can deadlock under inheritance",
            "nest locks in one order, or use 'locking: ceiling'");
      }
    }
  }

  private BigDecimal start(TaskSpec.Section section) {
    return amount(section.start());
  }

  private BigDecimal end(TaskSpec.Section section) {
    return start(section).add(amount(section.length()));
  }

  private BigDecimal amount(Time time) {
    return time.amount()
        .multiply(time.unit().orElse(timebase.statedUnit()).in(timebase.statedUnit()));
  }
}
