package org.stochrt.api;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Points of P(response time &gt; t), each with the band that its result's guarantee gives it. */
public final class Curve {
  /** The most points that a curve keeps. */
  public static final int MAX_POINTS = 500;

  private record Point(double time, double probability, double low, double high) {}

  private final List<Point> points;

  private Curve(List<Point> points) {
    this.points = points;
  }

  /** Returns an empty builder. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the number of points. */
  public int size() {
    return points.size();
  }

  /** Returns a point's t, in ticks. */
  public double time(int index) {
    return points.get(index).time;
  }

  /** Returns a point's probability. */
  public double probability(int index) {
    return points.get(index).probability;
  }

  /** Returns the lower end of a point's band. */
  public double low(int index) {
    return points.get(index).low;
  }

  /** Returns the upper end of a point's band. */
  public double high(int index) {
    return points.get(index).high;
  }

  Curve coarser(long parts) {
    return new Curve(
        points.stream().map(p -> new Point(p.time / parts, p.probability, p.low, p.high)).toList());
  }

  /** Collects points in order of time. */
  public static final class Builder {
    private final List<Point> points = new ArrayList<>();

    private Builder() {}

    /** Adds a point with no band. */
    public Builder add(double time, double probability) {
      return add(time, probability, probability, probability);
    }

    /** Adds a point with a band. Round-off just outside 0 to 1 is clipped. */
    public Builder add(double time, double probability, double low, double high) {
      boolean ascending = points.isEmpty() || time > points.get(points.size() - 1).time;
      if (!ascending || !Double.isFinite(time + probability + low + high)) {
        throw new IllegalArgumentException(
            "point " + time + ", " + probability + " is out of order or not finite");
      }
      points.add(new Point(time, clip(probability), clip(low), clip(high)));
      return this;
    }

    /** Returns the curve, thinned evenly to {@link #MAX_POINTS} with both ends kept. */
    public Curve build() {
      int last = points.size() - 1;
      return new Curve(
          last < MAX_POINTS
              ? List.copyOf(points)
              : LongStream.range(0, MAX_POINTS)
                  .mapToObj(i -> points.get((int) (i * last / (MAX_POINTS - 1))))
                  .toList());
    }

    private static double clip(double probability) {
      return Math.max(0, Math.min(1, probability));
    }
  }
}
