package org.stochrt.model.arithmetic;

import java.util.Arrays;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.stochrt.api.MarkovChain;
import org.stochrt.model.Work;

/**
 * A bound on the mean product of the weights of k successive states of a stationary chain: it is at
 * most c ρᵏ.
 *
 * <p>A is the transition matrix with each row times its state's weight. Any positive v with A v ≤ ρ
 * v proves the bound, with c = π v / min v, so the search for v can only affect its sharpness. The
 * least ρ is the spectral radius of A, which is approached as in Noda, "Note on the computation of
 * the maximal eigenvalue of a non-negative irreducible matrix".
 *
 * @param logRadius log ρ
 * @param logFactor log c
 */
public record PerronBound(double logRadius, double logFactor) {
  private static final int MOST_STEPS = 60;
  private static final double CONVERGED = 1e-12;
  private static final double ROUND_OFF = 1e-15;

  /** Rows further apart than this in their logarithms are first evened out by powers. */
  private static final double UNEVEN = 8;

  /** Returns the bound for the logarithms of the states' weights. */
  public static PerronBound of(MarkovChain chain, double[] logWeights, Work work) {
    int size = chain.size();
    double[] logVector = logWeights.clone();
    var best = new PerronBound(Double.POSITIVE_INFINITY, 0);
    for (int step = 0; step < MOST_STEPS; step++) {
      work.charge(
          ArithmeticCost.TILTED_ENTRY.times(size * size)
              + ArithmeticCost.SPARSE_PRODUCT.times(Math.pow(size, 3)));
      double[][] scaled = new double[size][size];
      double[] logRatios = new double[size];
      for (int i = 0; i < size; i++) {
        logRatios[i] = logWeights[i] + logMean(chain, i, logVector, scaled[i]) - logVector[i];
      }
      double most = Arrays.stream(logRatios).max().orElseThrow();
      double spread = most - Arrays.stream(logRatios).min().orElseThrow();
      if (most < best.logRadius) {
        best = provenBy(chain, logVector, most);
      }
      if (!(spread > CONVERGED)) {
        break;
      }
      double[] logChange =
          spread > UNEVEN && step < MOST_STEPS / 4
              ? Arrays.stream(logRatios).map(ratio -> (ratio - most) / 2).toArray()
              : inverseStep(scaled, logRatios, most);
      if (!Arrays.stream(logChange).allMatch(Double::isFinite)) {
        break;
      }
      double top = Arrays.stream(logChange).max().orElseThrow();
      Arrays.setAll(logVector, i -> logVector[i] + logChange[i] - top);
    }
    return best;
  }

  /** Returns log (P v)ᵢ, and fills in the share of each of its terms. */
  private static double logMean(MarkovChain chain, int from, double[] logVector, double[] shares) {
    double top = Double.NEGATIVE_INFINITY;
    for (int to = 0; to < shares.length; to++) {
      top = chain.transition(from, to) > 0 ? Math.max(top, logVector[to]) : top;
    }
    double sum = 0;
    for (int to = 0; to < shares.length; to++) {
      shares[to] = chain.transition(from, to) * Math.exp(Math.min(0, logVector[to] - top));
      sum += shares[to];
    }
    for (int to = 0; to < shares.length; to++) {
      shares[to] /= sum;
    }
    return top + Math.log(sum);
  }

  /** Solves (ρ I − A) y = v, and returns the logarithms of y / v. It uses the shares up. */
  private static double[] inverseStep(double[][] shares, double[] logRatios, double logRadius) {
    for (int i = 0; i < shares.length; i++) {
      double ratio = Math.exp(logRatios[i] - logRadius);
      for (int j = 0; j < shares.length; j++) {
        shares[i][j] = (i == j ? 1 + CONVERGED / 100 : 0) - ratio * shares[i][j];
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(shares), Double.MIN_NORMAL).getSolver();
    return solver.isNonSingular()
        ? solver.solve(new ArrayRealVector(shares.length, 1)).map(Math::log).toArray()
        : new double[] {Double.NaN};
  }

  private static PerronBound provenBy(MarkovChain chain, double[] logVector, double logRadius) {
    double top = Arrays.stream(logVector).max().orElseThrow();
    double bottom = Arrays.stream(logVector).min().orElseThrow();
    double mean = 0;
    for (int i = 0; i < logVector.length; i++) {
      mean += chain.stationary(i) * Math.exp(logVector[i] - top);
    }
    return new PerronBound(
        logRadius + ROUND_OFF * (chain.size() + Math.abs(top) + Math.abs(bottom)),
        Math.log(mean) + top - bottom);
  }
}
