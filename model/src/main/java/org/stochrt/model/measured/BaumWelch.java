package org.stochrt.model.measured;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One hidden Markov model with Gaussian states, as expectation–maximization improves it. See
 * Rabiner, "A tutorial on hidden Markov models and selected applications in speech recognition".
 */
final class BaumWelch {
  /** Keeps a state from collapsing on one value. The values have a variance of 1. */
  private static final double LEAST_VARIANCE = 1e-3;

  /** Keeps every sample possible, and the arithmetic clear of subnormal numbers. */
  private static final double FLOOR = 1e-30;

  /** A step that adds less to the log-likelihood of each sample is the last. */
  private static final double TOLERANCE = 1e-4;

  /** A state that is less likely than this, given the samples so far, is not followed. */
  private static final double PRUNED = 1e-7;

  private static final double INITIAL_STAY = 0.8;

  /** Is told the posterior of each sample's state. */
  interface Observer {
    void sample(int index, double[] posterior);
  }

  final int states;

  /** The expected number of steps from each state to each. */
  final double[][] steps;

  /** The expected number of samples of each class in each state, by class. */
  final double[][] emitted;

  double logLikelihood = Double.NEGATIVE_INFINITY;

  private final double[] values;
  private final double[] means;
  private final double[] variances;
  private final double[] shares;
  private final double[][] transitions;

  /** Starts from some states. The values are those of the classes. */
  BaumWelch(double[] values, double[] means, double[] variances) {
    this.values = values;
    this.means = means;
    this.variances = variances;
    states = means.length;
    steps = new double[states][states];
    emitted = new double[values.length][states];
    shares = new double[states];
    transitions = new double[states][states];
    Arrays.fill(shares, 1.0 / states);
    for (int i = 0; i < states; i++) {
      variances[i] = Math.max(LEAST_VARIANCE, variances[i]);
      Arrays.fill(transitions[i], (1 - INITIAL_STAY) / states);
      transitions[i][i] += INITIAL_STAY;
    }
  }

  /** Returns a start with one more state: the one that spans the most, cut in two. */
  BaumWelch split() {
    int cut =
        IntStream.range(0, states)
            .boxed()
            .max(Comparator.comparingDouble(i -> Math.sqrt(shares[i]) * variances[i]))
            .orElseThrow();
    double[] centres = Arrays.copyOf(means, states + 1);
    double[] spreads = Arrays.copyOf(variances, states + 1);
    centres[cut] = means[cut] - Math.sqrt(variances[cut] / 2);
    centres[states] = means[cut] + Math.sqrt(variances[cut] / 2);
    spreads[cut] = variances[cut] / 2;
    spreads[states] = variances[cut] / 2;
    var larger = new BaumWelch(values, centres, spreads);
    for (int i = 0; i <= states; i++) {
      for (int j = 0; j <= states; j++) {
        double kept =
            transitions[i == states ? cut : i][j == states ? cut : j]
                / (j == cut || j == states ? 2 : 1);
        // A step that has died out could never come back, so some of a fresh start is mixed in.
        larger.transitions[i][j] = 0.9 * kept + 0.1 * larger.transitions[i][j];
      }
    }
    return larger;
  }

  /** Improves the model until it gains next to nothing, in some iterations at most. */
  BaumWelch improve(List<short[]> stretches, int iterations) {
    double samples = stretches.stream().mapToInt(stretch -> stretch.length).sum();
    for (int i = 0; i < iterations; i++) {
      double before = logLikelihood;
      expect(stretches, (index, posterior) -> {});
      maximize();
      if (Math.abs(logLikelihood - before) < TOLERANCE * samples) {
        break;
      }
    }
    return this;
  }

  /** Returns Schwarz's criterion for this many samples. Lower is better. */
  double bic(double samples) {
    return states * (states + 1.0) * Math.log(samples) - 2 * logLikelihood;
  }

  /**
   * Finds the expected counts. One step leads from the end of each stretch to the start of the
   * next, and from the last to the first. So each state is entered as often as it is left, and the
   * chain's long run has the shares of the trace, even if that drifts or begins with a warm-up.
   */
  void expect(List<short[]> stretches, Observer observer) {
    double[][] densities = new double[values.length][states];
    for (int i = 0; i < states; i++) {
      double height = 1 / Math.sqrt(2 * Math.PI * variances[i]);
      for (int c = 0; c < values.length; c++) {
        double distance = values[c] - means[i];
        double exponent = distance * distance / (2 * variances[i]);
        densities[c][i] = FLOOR + (exponent > 70 ? 0 : height * Math.exp(-exponent));
        emitted[c][i] = 0;
      }
      Arrays.fill(steps[i], 0);
    }
    logLikelihood = 0;
    int longest = stretches.stream().mapToInt(stretch -> stretch.length).max().orElse(0);
    double[] alpha = new double[longest * states];
    double[] scales = new double[longest];
    double[][] firsts = new double[stretches.size()][];
    double[][] lasts = new double[stretches.size()][];
    int passed = 0;
    for (int s = 0; s < stretches.size(); s++) {
      short[] stretch = stretches.get(s);
      forward(stretch, densities, alpha, scales);
      lasts[s] = Arrays.copyOfRange(alpha, (stretch.length - 1) * states, stretch.length * states);
      int start = passed;
      passed += stretch.length;
      firsts[s] =
          backward(
              stretch,
              densities,
              alpha,
              scales,
              (index, posterior) -> observer.sample(start + index, posterior));
    }
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        steps[i][j] *= transitions[i][j];
        for (int s = 0; s < lasts.length; s++) {
          steps[i][j] += lasts[s][i] * firsts[(s + 1) % firsts.length][j];
        }
      }
    }
  }

  private void forward(short[] stretch, double[][] densities, double[] alpha, double[] scales) {
    double[] prior = shares.clone();
    double product = 1;
    for (int t = 0; t < stretch.length; t++) {
      double[] density = densities[stretch[t]];
      int row = t * states;
      double sum = 0;
      for (int i = 0; i < states; i++) {
        alpha[row + i] = prior[i] * density[i];
        sum += alpha[row + i];
        prior[i] = 0;
      }
      double scale = 1 / sum;
      scales[t] = scale;
      for (int i = 0; i < states; i++) {
        double share = alpha[row + i] * scale;
        if (share < PRUNED) {
          alpha[row + i] = 0;
          continue;
        }
        alpha[row + i] = share;
        double[] onward = transitions[i];
        for (int j = 0; j < onward.length; j++) {
          prior[j] += share * onward[j];
        }
      }
      product *= sum;
      if (product < 1e-200 || product > 1e200) {
        logLikelihood += Math.log(product);
        product = 1;
      }
    }
    logLikelihood += Math.log(product);
  }

  /** Adds to the counts, with the steps not yet weighted, and returns the first posterior. */
  private double[] backward(
      short[] stretch, double[][] densities, double[] alpha, double[] scales, Observer observer) {
    double[] beta = new double[states];
    double[] ahead = new double[states];
    double[] posterior = new double[states];
    Arrays.fill(beta, 1);
    for (int t = stretch.length - 1; t >= 0; t--) {
      double[] density = densities[stretch[t]];
      double[] counts = emitted[stretch[t]];
      int row = t * states;
      for (int i = 0; i < states; i++) {
        posterior[i] = alpha[row + i] * beta[i];
        counts[i] += posterior[i];
        ahead[i] = density[i] * beta[i] * scales[t];
      }
      observer.sample(t, posterior);
      for (int i = 0; i < states && t > 0; i++) {
        double share = alpha[row - states + i];
        if (share == 0) {
          beta[i] = 0;
          continue;
        }
        double[] onward = transitions[i];
        double[] taken = steps[i];
        double sum = 0;
        for (int j = 0; j < onward.length; j++) {
          sum += onward[j] * ahead[j];
          taken[j] += share * ahead[j];
        }
        beta[i] = sum;
      }
    }
    return posterior;
  }

  private void maximize() {
    for (int i = 0; i < states; i++) {
      double count = FLOOR;
      double sum = 0;
      double squares = 0;
      for (int c = 0; c < values.length; c++) {
        count += emitted[c][i];
        sum += emitted[c][i] * values[c];
        squares += emitted[c][i] * values[c] * values[c];
      }
      shares[i] = count;
      means[i] = sum / count;
      variances[i] = Math.max(LEAST_VARIANCE, squares / count - means[i] * means[i]);
      for (int j = 0; j < states; j++) {
        transitions[i][j] = steps[i][j] / count + FLOOR;
      }
    }
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(shares, i -> shares[i] / total);
  }
}
