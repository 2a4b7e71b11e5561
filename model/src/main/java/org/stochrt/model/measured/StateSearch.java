package org.stochrt.model.measured;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the number of hidden states by the Bayesian information criterion. */
final class StateSearch {
  private static final List<Integer> SIZES = List.of(2, 3, 4, 5, 6, 8, 10, 12);

  /** The search ends after this many sizes in a row that do no better. */
  private static final int FRUITLESS = 3;

  /** The iterations after which only the best start goes on. */
  private static final int FIRST_ITERATIONS = 5;

  private static final int ITERATIONS = 30;

  /** A longer trace is searched on a part, and then gets a few iterations as a whole. */
  private static final int MOST_SEARCHED = 10_000;

  private static final int FINAL_ITERATIONS = 4;
  private static final int EXCERPT = 500;

  private final ValueClasses classes;
  private final double[] values;

  StateSearch(ValueClasses classes) {
    this.classes = classes;
    values = classes.standardizedLogs();
  }

  /** Returns the best model of some stretches of samples. */
  BaumWelch best(List<short[]> stretches, Runnable checkpoint) {
    double all = samples(stretches);
    List<short[]> searched = all > MOST_SEARCHED ? excerpts(stretches) : stretches;
    double samples = samples(searched);
    BaumWelch best = byShares(1, 1).improve(searched, 2);
    BaumWelch last = best;
    for (int states : SIZES) {
      if (states > classes.size()
          || SIZES.indexOf(states) > SIZES.indexOf(best.states) + FRUITLESS) {
        break;
      }
      while (last.states < states) {
        last = last.split();
      }
      checkpoint.run();
      last =
          Stream.of(last, byShares(states, 1), byShares(states, 3))
              .map(start -> start.improve(searched, FIRST_ITERATIONS))
              .max(Comparator.comparingDouble(model -> model.logLikelihood))
              .orElseThrow()
              .improve(searched, ITERATIONS);
      best = last.bic(samples) < best.bic(samples) ? last : best;
    }
    return all > MOST_SEARCHED ? best.improve(stretches, FINAL_ITERATIONS) : best;
  }

  private static double samples(List<short[]> stretches) {
    return stretches.stream().mapToInt(stretch -> stretch.length).sum();
  }

  /** Returns pieces from all over the trace, and those with its longest times. */
  private static List<short[]> excerpts(List<short[]> stretches) {
    List<short[]> pieces = stretches.stream().flatMap(stretch -> cut(stretch, EXCERPT)).toList();
    int wanted = (int) (pieces.size() * (MOST_SEARCHED / samples(stretches)));
    int[] peaks =
        pieces.stream()
            .mapToInt(piece -> IntStream.range(0, piece.length).map(i -> piece[i]).max().orElse(0))
            .toArray();
    int even = Math.max(1, wanted * 4 / 5);
    return Stream.concat(
            IntStream.range(0, even).mapToObj(i -> (int) ((i + 0.5) * pieces.size() / even)),
            IntStream.range(0, peaks.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> -peaks[i]))
                .limit(wanted / 5))
        .distinct()
        .sorted()
        .map(pieces::get)
        .toList();
  }

  /** Cuts a run into pieces of some length at most. */
  static Stream<short[]> cut(short[] run, int length) {
    return IntStream.iterate(0, from -> from < run.length, from -> from + length)
        .mapToObj(from -> Arrays.copyOfRange(run, from, Math.min(run.length, from + length)));
  }

  /** Starts each state on a range of the sorted samples. A power above 1 favours the long times. */
  private BaumWelch byShares(int states, double power) {
    double total = Arrays.stream(classes.counts).sum();
    double[] means = new double[states];
    double[] variances = new double[states];
    int next = 0;
    double passed = 0;
    for (int i = 0; i < states; i++) {
      double end = total * (1 - Math.pow(1 - (i + 1.0) / states, power));
      double count = 0;
      double sum = 0;
      double squares = 0;
      do {
        count += classes.counts[next];
        sum += classes.counts[next] * values[next];
        squares += classes.counts[next] * values[next] * values[next];
        next++;
      } while (passed + count < end && next < values.length - (states - 1 - i));
      passed += count;
      means[i] = sum / count;
      variances[i] = squares / count - means[i] * means[i];
    }
    return new BaumWelch(values, means, variances);
  }
}
