package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.imported.HeldLocks;
import org.stochrt.formats.imported.Shapes;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.tree.Element;

/** Turns the accesses to semaphores into critical sections under the ceiling protocol. */
final class Semaphores {
  private static final BigDecimal NANOSECOND = new BigDecimal("0.000001");
  private final Model model;
  private final Notes notes;
  private final HeldLocks locks;

  Semaphores(Model model, Notes notes) {
    this.model = model;
    this.notes = notes;
    locks = new HeldLocks(notes, NANOSECOND);
  }

  /** Adds a task's accesses. */
  void add(Arrival task, Course course) {
    List<HeldLocks.Access> accesses = new ArrayList<>();
    // Random work outside the sections is taken at its least, and within them at its most.
    double at = 0;
    Amount done = Amount.ZERO;
    int held = 0;
    for (Course.Effect effect : course.effects) {
      if (!effect.item().type().equals("SemaphoreAccess")) {
        continue;
      }
      Amount before = effect.before();
      String lock = model.reference(effect.item(), "semaphore");
      String access = effect.item().find("access").orElse(effect.item().text("accessenum"));
      at += held > 0 ? before.max() - done.max() : before.min() - done.min();
      done = before;
      Optional<Element> semaphore = model.find("osmodel", "semaphores", lock);
      if (semaphore.filter(each -> isLock(each, access)).isEmpty()) {
        locks.refuse(task.name(), lock, "are semaphores that count, or are not fully defined,");
      } else if (!effect.certain() || !Double.isFinite(at)) {
        locks.refuse(task.name(), lock, "only some jobs take, or that have no longest time,");
      } else {
        boolean takes = !access.equals("release");
        held += takes ? 1 : -1;
        accesses.add(new HeldLocks.Access(lock, takes, place(before, at, accesses)));
        note(task, semaphore.get(), before);
      }
    }
    locks.add(
        task.name(),
        task.core(),
        accesses,
        BigDecimal.valueOf(course.total.min()).setScale(NANOSECOND.scale(), RoundingMode.FLOOR));
  }

  private static BigDecimal place(Amount before, double at, List<HeldLocks.Access> earlier) {
    BigDecimal time =
        before.parts().isEmpty()
            ? before.fixed().round(new MathContext(20))
            : Shapes.moment(Math.max(0, at));
    return Shapes.quotient(time, BigDecimal.ONE, RoundingMode.CEILING)
        .max(earlier.isEmpty() ? BigDecimal.ZERO : earlier.get(earlier.size() - 1).at());
  }

  private static boolean isLock(Element semaphore, String access) {
    boolean binary = semaphore.number("maxvalue").orElse(BigDecimal.ONE).doubleValue() <= 1;
    return access.matches("exclusive|release") || (access.equals("request") && binary);
  }

  private void note(Arrival task, Element semaphore, Amount before) {
    String name = task.allocation().name;
    if (!semaphore.text("priorityceilingprotocol").equals("true")
        && !semaphore.text("semaphoretype").equals("Resource")) {
      notes.onCore(
          name, EITHER, "the semaphores of %s have no priority ceiling, and are given one");
    }
    if (!before.parts().isEmpty()) {
      notes.onCore(
          name,
          EITHER,
          "the critical sections of %s vary, and are taken at their earliest and longest");
    }
  }

  List<TaskSpec.Section> of(Arrival task) {
    return locks.of(task.name());
  }
}
