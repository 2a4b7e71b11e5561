package org.stochrt.model.distribution;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;

/**
 * A time as bins of ticks, within each of which all values are equally likely. A few values get a
 * bin each. A continuous time gets bins so narrow that its density is level across them, which
 * moves no probability by more than about 1e-4 of itself. So its table does not grow with the tick.
 */
public final class PiecewiseUniform {
  /** About how many bins a continuous time takes. */
  private static final int USUAL_BINS = 1 << 13;

  private static final int FEWEST_BINS = 1 << 10;

  /** A stretch is level if its halves differ by no more than this share of its mass. */
  private static final double LEVEL = 0.01;

  private static final double NEGLIGIBLE = 1e-24;

  /**
   * One bin.
   *
   * @param first its least value
   * @param width its number of values
   * @param mass the probability of all of them
   */
  public record Bin(long first, long width, double mass) {
    /** Returns its largest value. */
    public long last() {
      return first + width - 1;
    }
  }

  private PiecewiseUniform() {}

  /** Returns about the number of {@link #bins}, at little cost. */
  public static double size(Distribution time, long limit) {
    double points = time.points(1, limit);
    if (time instanceof Mixture mixture) {
      return mixture.parts().stream().mapToDouble(part -> size(part, limit)).sum();
    }
    return Rounded.isContinuous(time) ? Math.min(points, USUAL_BINS) : points;
  }

  /** Returns the bins of the values up to a limit. Those of a mixture's parts follow each other. */
  public static List<Bin> bins(Distribution time, long limit) {
    List<Bin> bins = new ArrayList<>();
    if (size(time, limit) >= time.points(1, limit)) {
      Pmf points = time.mass(1, Rounding.UP, limit);
      for (int i = 0; i < points.size(); i++) {
        bins.add(new Bin(points.value(i), 1, points.probability(i)));
      }
    } else if (time instanceof Mixture mixture) {
      for (int i = 0; i < mixture.parts().size(); i++) {
        for (Bin bin : bins(mixture.parts().get(i), limit)) {
          bins.add(new Bin(bin.first, bin.width, mixture.weight(i) * bin.mass));
        }
      }
    } else {
      long end = (long) Math.min((double) limit, time.max());
      long start = ((Rounded) time).start(end);
      long step = 1 + 4 * (end - start) / FEWEST_BINS;
      for (long below = start - 1; below < end; below += step) {
        long top = Math.min(end, below + step);
        split(time, below, top, mass(time, below, top), false, bins);
      }
    }
    return bins;
  }

  /** Halves a stretch until two halvings in a row find it level, which one can by chance. */
  private static void split(
      Distribution time, long below, long top, double mass, boolean wasLevel, List<Bin> bins) {
    if (top - below == 1 || mass < NEGLIGIBLE) {
      add(bins, below, top, mass);
      return;
    }
    long middle = below + (top - below) / 2;
    double left = mass(time, below, middle);
    double right = Math.max(0, mass - left);
    boolean level = Math.abs(left - mass * (middle - below) / (top - below)) <= LEVEL * mass;
    if (level && wasLevel) {
      add(bins, below, middle, left);
      add(bins, middle, top, right);
    } else {
      split(time, below, middle, left, level, bins);
      split(time, middle, top, mass(time, middle, top), level, bins);
    }
  }

  private static void add(List<Bin> bins, long below, long top, double mass) {
    if (mass > 0) {
      bins.add(new Bin(below + 1, top - below, mass));
    }
  }

  /** Subtracts within the nearer tail, where both terms are small and so accurate. */
  private static double mass(Distribution time, long below, long top) {
    return Math.max(
        0,
        top < time.mean()
            ? time.cumulative((double) top) - time.cumulative((double) below)
            : time.survival((double) below) - time.survival((double) top));
  }
}
