package org.stochrt.model.arithmetic;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * Real Fourier transforms whose length is a power of two, run on the calling thread.
 *
 * <p>The bound on round-off follows Higham, "Accuracy and Stability of Numerical Algorithms".
 */
public final class Fourier {
  /** The relative error, in the Euclidean norm, that each stage of a transform can add. */
  private static final double STAGE_ERROR = 7 * 0x1p-53;

  private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

  static {
    // JTransforms would run long transforms on a pool of its own, which keeps the JVM alive.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private Fourier() {}

  /**
   * Transforms in place. Cells 0 and 1 then hold the two real terms, of frequency 0 and n/2, and
   * cells 2k and 2k + 1 the real and imaginary parts of frequency k.
   */
  public static void forward(double[] cells) {
    plan(cells.length).realForward(cells);
  }

  /** Undoes {@link #forward}. */
  public static void inverse(double[] spectrum) {
    plan(spectrum.length).realInverse(spectrum, true);
  }

  /** Multiplies a spectrum by another of the same length, in place. */
  public static void multiply(double[] spectrum, double[] factor) {
    spectrum[0] *= factor[0];
    spectrum[1] *= factor[1];
    for (int i = 2; i < spectrum.length; i += 2) {
      double real = spectrum[i] * factor[i] - spectrum[i + 1] * factor[i + 1];
      spectrum[i + 1] = spectrum[i] * factor[i + 1] + spectrum[i + 1] * factor[i];
      spectrum[i] = real;
    }
  }

  private static DoubleFFT_1D plan(int size) {
    if (size < 2 || Integer.bitCount(size) != 1) {
      throw new IllegalArgumentException(size + " is not a power of two");
    }
    return PLANS.computeIfAbsent(size, n -> new DoubleFFT_1D(n));
  }

  /** Returns the work of {@link #convolve}. */
  static double work(Mass signal, Mass taps) {
    return work(signal, taps, bestSize(signal, taps));
  }

  private static double work(Mass signal, Mass taps, int size) {
    double blocks = Math.ceil((double) signal.length() / (size - taps.length() + 1));
    double transforms = 2 * blocks + (taps.filter(size).isPresent() ? 0 : 1);
    double eachCell =
        ArithmeticCost.BUTTERFLY.times(Integer.numberOfTrailingZeros(size))
            + ArithmeticCost.TRANSFORM_CELL.once();
    return transforms * (size * eachCell + ArithmeticCost.TRANSFORM.once());
  }

  private static int bestSize(Mass signal, Mass taps) {
    int size = Math.max(16, 2 * Integer.highestOneBit(taps.length()));
    while (work(signal, taps, 2 * size) < work(signal, taps, size)) {
      size *= 2;
    }
    return size;
  }

  /** The spectrum of some taps, with their Euclidean norm. */
  static final class Filter {
    private final double[] spectrum;
    private final double norm;

    private Filter(Mass taps, int size) {
      spectrum = new double[size];
      System.arraycopy(taps.cells, taps.from, spectrum, 0, taps.length());
      norm = norm(spectrum, taps.length());
      forward(spectrum);
    }

    int size() {
      return spectrum.length;
    }
  }

  /**
   * Adds the convolution to {@code sum}, a block of the signal at a time, and returns a bound on
   * the total absolute error of its cells.
   */
  static double convolve(Mass signal, Mass taps, double[] sum) {
    int size = bestSize(signal, taps);
    int stride = size - taps.length() + 1;
    Filter filter = taps.filter(size).orElseGet(() -> taps.keep(new Filter(taps, size)));
    double[] block = new double[size];
    double error = 0;
    for (int start = 0; start < signal.length(); start += stride) {
      int count = Math.min(stride, signal.length() - start);
      System.arraycopy(signal.cells, signal.from + start, block, 0, count);
      Arrays.fill(block, count, size, 0);
      double blockNorm = norm(block, count);
      forward(block);
      int reach = count + taps.length() - 1;
      error += Math.sqrt(reach) * (2 * blockNorm * filter.spectrum[0] + block[0] * filter.norm);
      multiply(block, filter.spectrum);
      inverse(block);
      for (int i = 0; i < reach; i++) {
        // Half of the noise is negative. Dropping that half only brings a cell nearer the truth.
        sum[start + i] += 0.5 * (block[i] + Math.abs(block[i]));
      }
    }
    return error * STAGE_ERROR * (Integer.numberOfTrailingZeros(size) + 1);
  }

  private static double norm(double[] cells, int count) {
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += cells[i] * cells[i];
    }
    // The second term stands for squares that underflow.
    return Math.sqrt(squares) + 1e-150;
  }
}
