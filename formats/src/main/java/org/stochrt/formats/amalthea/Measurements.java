package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.tree.Element;

/** The runtimes of tasks and runnables in the measurement model. */
final class Measurements {
  private final Model model;
  private final Notes notes;
  private final ListMultimap<Element, Element> byTarget = ArrayListMultimap.create();

  Measurements(Model model, Notes notes) {
    this.model = model;
    this.notes = notes;
    for (Element each : model.all("measurementmodel", "measurements")) {
      model
          .find("swmodel", "runnables", model.reference(each, "runnable"))
          .or(() -> model.find("swmodel", "tasks", model.reference(each, "task")))
          .filter(target -> each.child("runtimes", "runtimedeviation").isPresent())
          .ifPresent(target -> byTarget.put(target, each));
    }
  }

  boolean has(Element target) {
    return byTarget.containsKey(target);
  }

  /**
   * Returns the time of a task or a runnable.
   *
   * @param timed whether its activities state a time, which then counts
   */
  Flow instead(Element target, String task, Flow stated, boolean timed) {
    if (!has(target)) {
      return stated;
    }
    List<Element> own = byTarget.get(target);
    boolean gross =
        own.stream().anyMatch(each -> each.text("runtimetype").equals("GrossExecutionTime"));
    double[] samples =
        own.stream()
            .flatMap(each -> each.children("runtimes").stream())
            .mapToDouble(time -> Time.of(Deviations.value(time)).amount().doubleValue())
            .toArray();
    if (timed) {
      if (!gross
          && Arrays.stream(samples).anyMatch(sample -> sample > stated.time().max() * (1 + 1e-9))) {
        notes.onTask(
            task,
            UNDERSTATES,
            "measured runtimes of %s are longer than its ticks allow",
            "correct the ticks");
      }
      return stated;
    }
    notes.follow(model.name(target), Convention.MEASURED_RUNTIMES);
    if (gross) {
      notes.onTask(
          task,
          OVERSTATES,
          "the gross runtimes of %s include its preemptions",
          "measure net times");
    }
    DoubleSummaryStatistics range = Arrays.stream(samples).summaryStatistics();
    return Flow.of(
        samples.length > 0
            ? Amount.of(
                DistributionSpec.samples(Trace.of(samples), Unit.MS),
                range.getMin(),
                range.getMax())
            : new Deviations(BigDecimal.ONE, RoundingMode.CEILING, notes, task)
                .read(own.get(0).child("runtimedeviation").orElseThrow()));
  }
}
