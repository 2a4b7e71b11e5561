package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.stochrt.api.Curve;
import org.stochrt.api.ResponseTime;
import org.stochrt.model.Interval;

/** One task's batches, read as shares, quantiles and a curve. */
final class BatchSample {
  private final List<Batch> batches;
  private final long[] times;

  BatchSample(List<Batch> batches) {
    this.batches = batches;
    times = ResponseCounts.times(batches.stream().map(Batch::finished).toList());
  }

  long[] each(ToLongFunction<Batch> count) {
    long[] counts = new long[batches.size()];
    Arrays.setAll(counts, batch -> count.applyAsLong(batches.get(batch)));
    return counts;
  }

  long total(ToLongFunction<Batch> count) {
    return batches.stream().mapToLong(count).sum();
  }

  double miss() {
    return (double) total(Batch::misses) / total(Batch::jobs);
  }

  /** Returns the mean response time of the jobs that finished, or NaN. */
  double mean() {
    return batches.stream().mapToDouble(Batch::responseSum).sum()
        / total(batch -> batch.finished().total());
  }

  /** Returns the longest response time, or NaN. */
  double longest() {
    return times.length == 0 ? Double.NaN : (double) times[times.length - 1];
  }

  /**
   * Returns the response times.
   *
   * @param limit infinite, or else the time up to which they do not grow with the length of the run
   */
  Responses responses(double limit) {
    return new Responses(limit);
  }

  /** The distribution of response times, in which an unfinished job counts as infinite. */
  final class Responses {
    private final long[] known;
    private final long[] jobs;
    private final double mean;

    private Responses(double limit) {
      known = Arrays.stream(times).filter(time -> time <= limit).toArray();
      // Where the backlog grows, the jobs that end are not a fair sample of all.
      jobs = each(Double.isInfinite(limit) ? Batch::ended : Batch::jobs);
      mean = Double.isInfinite(limit) ? mean() : Double.NaN;
    }

    ResponseTime summary() {
      return ResponseTime.of(mean, this::quantile);
    }

    private double quantile(double level) {
      double wanted = level * Arrays.stream(jobs).sum();
      int low = 0;
      int high = known.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (total(batch -> batch.finished().upTo(known[middle])) >= wanted) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low < known.length ? (double) known[low] : Double.POSITIVE_INFINITY;
    }

    /** Returns the exceedance curve, with a band from each point's counts by batch. */
    Curve curve(BiFunction<long[], long[], Interval> band) {
      var curve = Curve.builder();
      if (Arrays.stream(jobs).sum() == 0) {
        return curve.build();
      }
      int count = Math.min(known.length, Curve.MAX_POINTS - 1);
      LongStream spread =
          LongStream.range(0, count)
              .map(i -> known[(int) (i * (known.length - 1) / Math.max(1, count - 1))]);
      for (long time : LongStream.concat(LongStream.of(0), spread).distinct().toArray()) {
        long[] above = each(batch -> batch.finished().upTo(time));
        Arrays.setAll(above, batch -> Math.max(0, jobs[batch] - above[batch]));
        Interval point = band.apply(above, jobs);
        curve.add((double) time, point.value(), point.low(), point.high());
      }
      return curve.build();
    }
  }

  /** Returns whether every job missed, but for those of length zero. */
  boolean missesAll() {
    return total(Batch::jobs) - total(Batch::misses) <= total(batch -> batch.finished().upTo(0));
  }
}
