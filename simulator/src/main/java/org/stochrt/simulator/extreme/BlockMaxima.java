package org.stochrt.simulator.extreme;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;

/**
 * Collects the largest of each block of samples, and fits them. An unfinished block is left out.
 */
public final class BlockMaxima {
  /** Fewer maxima than this say too little of three parameters. */
  public static final int FEWEST = 20;

  private static final int FEWEST_FORCED = 5;
  private static final int FEWEST_DISTINCT = 10;
  private static final int SMALLEST_DEFAULT_BLOCK = 10;
  private static final double MOST_BY_DEFAULT = 2000;

  /** More would only slow the fit. Larger blocks make better use of the samples. */
  private static final int MOST = 100_000;

  /**
   * A fit, or the reason for none.
   *
   * @param fit the fit, unless it was declined
   * @param objection what speaks against a fit; beside one, it was overruled by force
   */
  public record Verdict(Optional<ExtremeValueFit> fit, Optional<String> objection) {}

  private final int block;
  private final DoubleStream.Builder maxima = DoubleStream.builder();
  private int blocks;
  private int inBlock;
  private double largest;

  /** Starts with blocks of a stated size, or else of one that suits the number of samples. */
  public BlockMaxima(Optional<Long> stated, double samples) {
    block = block(stated, samples);
  }

  /** Returns the stated size of a block, or else one that balances its size and their number. */
  public static int block(Optional<Long> stated, double samples) {
    double balanced = Math.max(Math.sqrt(samples), samples / MOST_BY_DEFAULT);
    return stated.map(Long::intValue).orElse((int) Math.max(SMALLEST_DEFAULT_BLOCK, balanced));
  }

  /** Adds the next sample. */
  public void add(double sample) {
    largest = inBlock == 0 ? sample : Math.max(largest, sample);
    if (++inBlock == block) {
      inBlock = 0;
      if (blocks <= MOST) {
        blocks++;
        maxima.add(largest);
      }
    }
  }

  /** Takes over the finished blocks of another run, which cannot be used again. */
  public void addBlocks(BlockMaxima other) {
    other.maxima.build().limit(MOST + 1L - blocks).forEach(maxima);
    blocks = Math.min(MOST + 1, blocks + other.blocks);
  }

  /** Fits the maxima, once. With {@code force}, it does so whenever it can be done at all. */
  public Verdict fit(boolean force) {
    double[] sorted = maxima.build().sorted().toArray();
    int count = sorted.length;
    if (count > MOST) {
      return declined("there are over " + MOST + " blocks of " + block + "; raise 'block'");
    }
    long distinct = Arrays.stream(sorted).distinct().count();
    if (distinct == 1 && count > 1) {
      return declined("all block maxima are equal, so there is no tail to fit");
    }
    String few = "there are only " + count + " blocks of " + block + ", and a fit needs " + FEWEST;
    if (count < (force ? FEWEST_FORCED : FEWEST)) {
      return declined(few + "; give more samples or a smaller 'block'");
    }
    boolean tied = distinct < Math.min(FEWEST_DISTINCT, count);
    String coarse = "the block maxima take only " + distinct + " distinct values";
    if (tied && !force) {
      return declined(coarse + "; force=true (--force for a trace) fits them all the same");
    }
    var fit = new GevFit(sorted, block, tied);
    HypothesisTest test = fit.goodnessOfFit();
    if (test.rejected() && !force) {
      return declined(
          failure(test) + "; try another block size, or force=true (--force for a trace)");
    }
    Optional<String> objection =
        test.rejected()
            ? Optional.of(failure(test))
            : Optional.of(tied ? coarse : few).filter(reason -> tied || count < FEWEST);
    return new Verdict(Optional.of(fit), objection);
  }

  private static String failure(HypothesisTest test) {
    return String.format(
        Locale.ROOT,
        "%s (%s %.3g, p = %.3f)",
        test.finding(),
        test.name(),
        test.statistic(),
        test.pValue());
  }

  private static Verdict declined(String reason) {
    return new Verdict(Optional.empty(), Optional.of(reason));
  }
}
