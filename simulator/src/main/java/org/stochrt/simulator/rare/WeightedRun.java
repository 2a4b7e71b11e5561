package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Interval;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.simulator.schedule.GivenJobs;

/**
 * Samples one task's tagged job in rounds, each phasing in proportion to its cap, until the
 * interval is sharp.
 */
final class WeightedRun {
  private static final int FIRST_ROUND = 2000;

  private static final double RELATIVE_WIDTH = 0.1;

  /**
   * Weights that are cut off at these give lower ends, which are sharper where all lie far below
   * the cap.
   */
  private static final double[] CLIPS = {1, 1e-1, 1e-2, 1e-3, 1e-4};

  /** Beyond this ratio of its ends, an interval gets a warning. */
  private static final double WIDE = 4;

  /** A draw that missed, with a key whose least value picks one in proportion to its weight. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Miss(double key, long phasing, long[] executions) {}

  /** The weight of the misses among one phasing's samples. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Sums(
      int phasing,
      double weight,
      double[] clipped,
      double open,
      long misses,
      Optional<Miss> typical) {}

  private final Request request;
  private final Screening screening;
  private final UnsampledMisses unsampled;
  private final Task task;

  private final double meanCap;
  private final double[] byPhasing;
  private double total;

  /** The weight of the samples that ended too soon to tell. */
  private double open;

  private final double[] clipped = new double[CLIPS.length];
  private Optional<Miss> typical = Optional.empty();
  private long samples;
  private long misses;

  WeightedRun(Request request, Screening screening) {
    this.request = request;
    this.screening = screening;
    unsampled = new UnsampledMisses(screening);
    task = screening.interference.target;
    meanCap = Arrays.stream(screening.caps).average().orElseThrow();
    byPhasing = new double[screening.caps.length];
  }

  /** Draws up to so many samples: all of them, or only as many as the answer needs. */
  WeightedRun sample(long most, boolean all) {
    int first = request.purpose() == Request.Purpose.VERDICT ? FIRST_ROUND / 10 : FIRST_ROUND;
    for (int round = 0;
        samples < most && meanCap > 0 && (samples == 0 || all || !isSharp());
        round++) {
      long[] counts = new long[byPhasing.length];
      AliasTable table = CellTable.table(screening.caps);
      RandomGenerator random = screening.random(-1, round);
      long count = Math.min(most - samples, all ? most : Math.max(first, 2 * samples));
      for (long i = 0; i < count; i++) {
        counts[(int) table.value(random.nextLong())]++;
      }
      int[] chosen = IntStream.range(0, counts.length).filter(i -> counts[i] > 0).toArray();
      int current = round;
      request
          .inParallel(chosen.length, i -> sample(chosen[i], counts[chosen[i]], current))
          .forEach(this::add);
      samples += count;
    }
    return this;
  }

  private Sums sample(int index, long count, int round) {
    Phasing phasing = screening.phasing(index);
    TiltedSampler sampler = screening.sampler(phasing);
    RandomGenerator random = screening.random(index, round);
    var given =
        new GivenJobs(screening.interference.workload, new Work(request, Double.POSITIVE_INFINITY));
    double sum = 0;
    double untold = 0;
    long missed = 0;
    double[] cut = new double[CLIPS.length];
    Miss best = null;
    for (long i = 0; i < count; i++) {
      double late = sampler.late(given, random);
      untold += Double.isNaN(late) ? Math.min(1, sampler.weight()) : 0;
      if (late > 0) {
        double weight = late * sampler.weight();
        // Only a window that was left out can pass the cap, and its chance is counted as error.
        sum += Math.min(1, weight);
        missed++;
        Arrays.setAll(cut, clip -> cut[clip] + Math.min(1, weight / CLIPS[clip]));
        double key = random.nextExponential() / weight;
        best = best == null || key < best.key ? new Miss(key, index, sampler.executions()) : best;
      }
    }
    return new Sums(index, sum, cut, untold, missed, Optional.ofNullable(best));
  }

  private void add(Sums sums) {
    total += sums.weight;
    open += sums.open;
    Arrays.setAll(clipped, clip -> clipped[clip] + sums.clipped[clip]);
    byPhasing[sums.phasing] += sums.weight;
    misses += sums.misses;
    typical =
        Stream.concat(typical.stream(), sums.typical.stream())
            .min(Comparator.comparingDouble(Miss::key));
  }

  private boolean isSharp() {
    Interval miss = miss();
    double[] limits =
        screening
            .interference
            .chain
            .map(chain -> chain.limit().stream())
            .orElseGet(
                () ->
                    Arrays.stream(Question.values())
                        .flatMapToDouble(question -> task.limit(question).stream()))
            .toArray();
    Interval sampled = sampled();
    return (request.purpose() == Request.Purpose.VERDICT
            && limits.length > 0
            && Arrays.stream(limits).allMatch(miss::clears))
        || miss.high() <= Result.SMALLEST
        || sampled.width() * meanCap <= Math.max(RELATIVE_WIDTH * miss.value(), miss.width() / 4);
  }

  /** A weight over its cap lies between 0 and 1, and so varies no more than a coin of its mean. */
  private Interval sampled() {
    if (samples == 0) {
      return new Interval(0, 0, 1);
    }
    Interval whole = Interval.of(total / samples, (double) samples);
    return new Interval(
        whole.value(),
        IntStream.range(0, CLIPS.length)
            .mapToDouble(
                clip ->
                    CLIPS[clip]
                        * Interval.of(clipped[clip] / samples, (double) samples)
                            .spending(1.0 / CLIPS.length)
                            .low())
            .max()
            .orElseThrow(),
        Interval.of((total + open) / samples, (double) samples).high());
  }

  private Interval miss() {
    Interval sampled = sampled();
    double factor = 1 + screeningError();
    double error = screening.omitted + unsampled.cutOff() + unsampled.arrivals();
    double value = Math.min(1, meanCap * sampled.value());
    return new Interval(
        value,
        Math.min(value, Math.max(0, meanCap * sampled.low() / factor - screening.omitted)),
        Math.min(
            1,
            Math.max(Result.SMALLEST, meanCap * sampled.high() * factor + error)
                / unsampled.released()));
  }

  /**
   * Returns the relative error from drawing only some phasings, with room for one more of the
   * heaviest.
   */
  private double screeningError() {
    if (screening.phasings.listed().isPresent()) {
      return 0;
    }
    double[] parts = total > 0 ? byPhasing : screening.caps;
    double all = Arrays.stream(parts).sum();
    if (all == 0) {
      return 0;
    }
    double squares = Arrays.stream(parts).map(part -> (part / all) * (part / all)).sum();
    return Interval.Z * Math.sqrt(Math.max(0, squares - 1.0 / parts.length))
        + Arrays.stream(parts).max().orElseThrow() / all;
  }

  Result result() {
    Interval miss = miss();
    var result =
        Result.estimate(Question.LONG_RUN, miss.value(), miss.low(), miss.high())
            .details(
                Details.builder()
                    .count("samples", samples)
                    .count("misses", misses)
                    .count("phasings", byPhasing.length)
                    .number("cap", meanCap)
                    .build());
    // Only phasings that can miss are drawn, so the samples say nothing of earlier times.
    if (task.deadline().isPresent() && misses > 0 && screening.interference.chain.isEmpty()) {
      result.exceedance(
          Curve.builder()
              .add((double) task.minDeadline(), miss.value(), miss.low(), miss.high())
              .build());
    }
    if (miss.high() > WIDE * Math.max(miss.low(), Result.SMALLEST)) {
      result.warn(
          unsampled.arrivals() > miss.high() / 2
              ? "the interval is wide, since the phasings that were not drawn are only bounded;"
                  + " give more effort, or try a worst-case bound"
              : "the interval is wide, since the cap on the weights is loose here; it narrows"
                  + " only in proportion to 'samples'");
    }
    return result.build();
  }

  /**
   * Tells a listener a miss that is picked in proportion to its weight, and returns whether there
   * was one.
   */
  boolean report(ScheduleTracer.Listener listener) {
    typical.ifPresent(
        miss -> {
          Phasing phasing = screening.phasing(miss.phasing);
          long start = phasing.shownFrom();
          var given =
              new GivenJobs(
                  screening.interference.workload, new Work(request, Double.POSITIVE_INFINITY));
          for (int job = 0; job < phasing.count; job++) {
            given.add(
                phasing.task[job],
                phasing.nominal[job] - start,
                phasing.release[job] - start,
                phasing.deadline[job] - start,
                miss.executions[job]);
          }
          given.report(phasing.deadline[phasing.tagged] - start + 1, listener);
        });
    return typical.isPresent();
  }
}
