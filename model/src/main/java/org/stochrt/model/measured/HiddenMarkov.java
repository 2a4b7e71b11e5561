package org.stochrt.model.measured;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.stochrt.api.Trace;

/**
 * A hidden Markov model of a trace, as expected counts. Each state emits the trace's own samples,
 * weighted by its posterior. States are in the order of their mean.
 */
public final class HiddenMarkov {
  /** A run is worked through in stretches of this length, which bounds the memory. */
  private static final int STRETCH = 1 << 16;

  /** A state that expects fewer samples than this has died out. */
  private static final double FEWEST_SAMPLES = 0.01;

  /** A search tries one trace at many factors, and several tasks may share a trace. */
  private static final Map<Trace, HiddenMarkov> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The batches whose means give the standard error. Few, so that each outlasts a drift. */
  private static final int BATCHES = 6;

  private final ValueClasses classes;
  private final short[] classOf;
  private final double[][] steps;
  private final double[][] emitted;
  private final byte[] likeliest;

  private HiddenMarkov(Trace trace, Runnable checkpoint) {
    classes = ValueClasses.of(trace);
    classOf = classes.classify(trace);
    List<short[]> stretches =
        trace.runs().stream()
            .flatMap(run -> StateSearch.cut(classes.classify(run), STRETCH))
            .toList();
    BaumWelch model = new StateSearch(classes).best(stretches, checkpoint);
    byte[] found = new byte[trace.length()];
    model.expect(
        stretches,
        (index, posterior) -> {
          for (int i = 1; i < posterior.length; i++) {
            found[index] = posterior[i] > posterior[found[index]] ? (byte) i : found[index];
          }
        });
    double[][] byState =
        IntStream.range(0, model.states)
            .mapToObj(i -> Arrays.stream(model.emitted).mapToDouble(counts -> counts[i]).toArray())
            .toArray(double[][]::new);
    List<Integer> order =
        IntStream.range(0, model.states)
            .filter(i -> Arrays.stream(byState[i]).sum() >= FEWEST_SAMPLES)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> mean(byState[i])))
            .toList();
    emitted = order.stream().map(i -> byState[i]).toArray(double[][]::new);
    steps =
        order.stream()
            .map(i -> order.stream().mapToDouble(j -> model.steps[i][j]).toArray())
            .toArray(double[][]::new);
    likeliest = new byte[found.length];
    for (int i = 0; i < found.length; i++) {
      likeliest[i] = (byte) Math.max(0, order.indexOf((int) found[i]));
    }
  }

  /** Fits a trace, and calls {@code checkpoint} now and then. The fit has no random part. */
  public static HiddenMarkov of(Trace trace, Runnable checkpoint) {
    HiddenMarkov known = KNOWN.get(trace);
    if (known == null) {
      known = new HiddenMarkov(trace, checkpoint);
      KNOWN.put(trace, known);
    }
    return known;
  }

  private double mean(double[] weights) {
    return IntStream.range(0, weights.length).mapToDouble(c -> weights[c] * classes.means[c]).sum()
        / Arrays.stream(weights).sum();
  }

  /** Returns the likeliest state of a sample. */
  public int stateAt(int sample) {
    return likeliest[sample];
  }

  /** Returns the model with the values of the same samples on another scale, such as ticks. */
  public FittedTimes over(Trace scaled) {
    double[] sums = new double[classes.size()];
    for (int i = 0; i < classOf.length; i++) {
      sums[classOf[i]] += scaled.at(i);
    }
    Arrays.setAll(sums, c -> sums[c] / classes.counts[c]);
    return new FittedTimes(
        sums,
        classes.counts,
        steps,
        emitted,
        levelError(scaled),
        FittedTimes.grid(IntStream.range(0, classOf.length).mapToDouble(scaled::at).toArray()));
  }

  /** Returns the relative standard error of the mean, from a few long batches. */
  private static double levelError(Trace trace) {
    int size = trace.length() / BATCHES;
    double[] means =
        IntStream.range(0, BATCHES)
            .mapToDouble(
                b ->
                    IntStream.range(b * size, (b + 1) * size)
                        .mapToDouble(trace::at)
                        .average()
                        .orElse(0))
            .toArray();
    double mean = Arrays.stream(means).average().orElseThrow();
    double squares = Arrays.stream(means).map(own -> Math.pow(own - mean, 2)).sum();
    return mean > 0 ? Math.sqrt(squares / (BATCHES - 1) / BATCHES) / mean : 0;
  }
}
