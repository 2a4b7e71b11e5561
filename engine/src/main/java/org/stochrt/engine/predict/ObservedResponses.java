package org.stochrt.engine.predict;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.Curve;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.engine.Observation;
import org.stochrt.model.Interval;

/** Holds the response times of the real system against a task's deadline. */
final class ObservedResponses {
  /** A response that equals the deadline as typed is in time. */
  private static final double ROUND_OFF = 1 - 1e-12;

  private ObservedResponses() {}

  static Observation of(Task task, DistributionSpec.Samples observed, Timebase timebase) {
    Trace responses = observed.trace();
    double ticks =
        timebase.ticks(Time.of(BigDecimal.ONE, observed.unit().orElse(timebase.statedUnit())));
    IntToDoubleFunction deadline = deadlines(task, responses);
    var clusters = new Clusters();
    int start = 0;
    for (Trace run : responses.runs()) {
      var missed = new BitSet();
      for (int i = 0; i < run.length(); i++) {
        missed.set(i, run.at(i) * ticks * ROUND_OFF > deadline.applyAsDouble(start + i));
      }
      clusters.add(missed, run.length());
      start += run.length();
    }
    Interval miss = clusters.interval().orElse(Interval.of(0, responses.length()));
    return new Observation(
        responses.length(),
        miss.value(),
        miss.low(),
        miss.high(),
        curve(
            IntStream.range(0, responses.length())
                .mapToDouble(i -> responses.at(i) * ticks / timebase.parts())
                .sorted()
                .toArray()));
  }

  /** Returns whether each job's own deadline is known. If not, the mean period stands for it. */
  static boolean knowsDeadlines(Task task, Trace responses) {
    return task.deadline().isPresent()
        || task.period()
            .trace()
            .filter(gaps -> Math.abs(gaps.length() - responses.length()) <= 1)
            .isPresent();
  }

  private static IntToDoubleFunction deadlines(Task task, Trace responses) {
    if (task.deadline().isPresent()) {
      return job -> task.maxDeadline();
    }
    Optional<Trace> gaps = task.period().trace().filter(unused -> knowsDeadlines(task, responses));
    return job ->
        gaps.isPresent() && job < gaps.get().length() ? gaps.get().at(job) : task.period().mean();
  }

  /** Takes points whose ranks from the top are evenly spread in logarithm. */
  private static Curve curve(double[] sorted) {
    var curve = Curve.builder();
    int last = -1;
    for (int point = 0; point < Curve.MAX_POINTS; point++) {
      int index =
          sorted.length
              - (int) Math.round(Math.pow(sorted.length, 1 - point / (Curve.MAX_POINTS - 1.0)));
      if (index > last) {
        last = index;
        while (last + 1 < sorted.length && sorted[last + 1] == sorted[index]) {
          last++;
        }
        curve.add(sorted[index], (sorted.length - 1.0 - last) / sorted.length);
      }
    }
    return curve.build();
  }
}
