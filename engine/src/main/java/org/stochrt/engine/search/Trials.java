package org.stochrt.engine.search;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.api.Request;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Settings;
import org.stochrt.engine.evaluate.Assessment;
import org.stochrt.engine.evaluate.Evaluation;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.run.ProgressRelay;

/** The analyses within one search, and the contradictions that they showed. */
final class Trials {

  private static final double FINEST_STEP = 0.01;

  private final Registry extensions;
  private final Map<String, Contradiction> contradictions = new LinkedHashMap<>();

  Trials(Registry extensions) {
    this.extensions = extensions;
  }

  /** Returns settings that ask only for verdicts, and leave progress to the search. */
  static Settings settings(Settings search, double work) {
    return search
        .withWork(work)
        .withPurpose(Request.Purpose.VERDICT)
        .withMonitor(new ProgressRelay(search.monitor(), null));
  }

  /** Returns the relative step that covers a range in so many trials, unless that is below 1%. */
  static double step(double from, double to, double trials) {
    return Math.max(FINEST_STEP, Math.ceil(1000 * (Math.pow(to / from, 1 / trials) - 1)) / 1000);
  }

  /** Analyses a task set. A search cannot go on after a fault, so that is thrown. */
  Assessment run(TaskSetSpec spec, Settings settings) {
    Assessment analysis = Evaluation.best(extensions, spec, settings);
    if (!analysis.faults().isEmpty()) {
      throw analysis.faults().get(0);
    }
    note(analysis.contradictions());
    return analysis;
  }

  /** Keeps the first contradiction of each task. */
  void note(List<Contradiction> found) {
    found.forEach(one -> contradictions.putIfAbsent(one.task(), one));
  }

  List<Contradiction> contradictions() {
    return List.copyOf(contradictions.values());
  }
}
