package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.Chain;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.model.Level;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Seeds;
import org.stochrt.simulator.estimate.RunLength;

/** The phasings of one task, each with the cap on its weights, and how far back they start. */
final class Screening {
  private static final int PILOT = 24;
  private static final int MOST_PHASINGS = 20_000;
  private static final int FEWEST_PHASINGS = 200;
  private static final double MOST_OF_THE_WORK = 0.9;
  private static final int MOST_JOBS = 40_000;

  /** So that the clock of a schedule cannot overflow. */
  private static final double MOST_TICKS = 0x1p60;

  /** What is left out by starting empty, beside the mean cap. */
  private static final double NEGLIGIBLE = 1e-6;

  final InterferingJobs interference;
  final List<Lookback> lookbacks;
  final Phasings phasings;

  /** For each phasing, its weight times its cap. */
  final double[] caps;

  /** The most that starting empty and leaving windows out can change. */
  final double omitted;

  /** The work of one sample, about. Among many phasings, each sample has to draw its own again. */
  final double sampleWork;

  /** The largest chance of a miss that any phasing can have, or 0 if all are screened. */
  final double worst;

  private final long seed;
  private long ticksBack;
  private TiltTable tilts;

  /** Screens as many phasings as half of the work pays for. */
  Screening(Request request, InterferingJobs interference, List<Lookback> lookbacks, double work) {
    this.interference = interference;
    this.lookbacks = lookbacks;
    seed = Seeds.child(request.seed(), request.taskSet().tasks().indexOf(interference.target));
    double rate = Level.rate(interference.tasks);
    double deadline =
        Math.max(
            (double) interference.task.minDeadline(),
            interference.task.deadline().isPresent() ? 0 : interference.task.period().mean());
    double longest =
        interference.tasks.stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
    // What lies further back than the work can reach goes into the interval.
    double farthest =
        Math.max(
            longest,
            Math.min(
                    MOST_JOBS,
                    work / screeningWork(2.0 * FEWEST_PHASINGS, 8 * TiltedWork.PER_OCTAVE))
                / rate);
    tilts =
        new TiltTable(
            interference.works,
            TiltedWork.tilts(interference.tasks, TiltedWork.flattest(farthest + deadline)));
    double jobs = interference.tasks.size() + rate * (deadline + interference.beyond);
    phasings =
        new Phasings(
            interference,
            (long) Math.min(MOST_PHASINGS, work / 8 / screeningWork(jobs, TiltedWork.PER_OCTAVE)));
    // The cap sets how far back to start, and grows a little as the start moves back.
    List<OverflowWindows> pilot = List.of();
    for (int round = 0; round < 2; round++) {
      request.checkCancelled();
      double log = logMeanCap(pilot);
      ticksBack =
          (long)
              Math.ceil(
                  Math.min(
                      Math.min(farthest, MOST_TICKS),
                      ticksFor(
                          Math.max(Result.SMALLEST, NEGLIGIBLE * Math.exp(Math.min(0, log))))));
      pilot =
          IntStream.range(0, (int) Math.min(PILOT, phasings.listed().orElse(PILOT)))
              .mapToObj(i -> windows(phasing(pilotIndex(i))))
              .flatMap(List::stream)
              .filter(windows -> windows.caps)
              .toList();
    }
    jobs += rate * ticksBack;
    if (phasings.listed().isEmpty()) {
      keepUsefulTilts(pilot);
    }
    worst =
        phasings.listed().isPresent()
            ? 0
            : Math.min(
                request.provenBound(interference.target, interference.chain.map(chain -> chain)),
                interference.chain.isPresent() ? 1 : WorstPhasing.chance(interference, ticksBack));
    double each = screeningWork(jobs, tilts.indices.length);
    double cap = request.purpose() == Request.Purpose.VERDICT ? Math.exp(logMeanCap(pilot)) : 1;
    int count = (int) phasings.listed().orElse((long) phasingsToDraw(work / each, cap));
    List<double[]> screened = request.inParallel(count, this::screen);
    caps = screened.stream().mapToDouble(one -> one[0]).toArray();
    omitted =
        beyond((double) ticksBack) + screened.stream().mapToDouble(one -> one[1]).sum() / count;
    sampleWork =
        SimulatorCost.GIVEN_JOBS.once()
            + jobs
                * (SimulatorCost.TILTED_JOB.once() + RunLength.jobWork(request))
                * interference.works.stream().mapToInt(one -> one.slots).average().orElseThrow()
                * (interference.general ? 2 : 1)
            + (count < FEWEST_PHASINGS
                ? 0
                : screeningWork(jobs, tilts.indices.length)
                    * Math.min(1, (double) count / MOST_PHASINGS));
  }

  private static double logMeanCap(List<OverflowWindows> pilot) {
    return pilot.isEmpty()
        ? 0
        : TiltedWork.logSum(pilot.stream().mapToDouble(windows -> windows.logCap).toArray())
            - Math.log(PILOT);
  }

  /**
   * Returns half of the phasings that the work pays for, or more if that can leave those that are
   * not drawn below the limit. Fewer will do for a verdict, if the pilot's cap is far below it.
   */
  private double phasingsToDraw(double affordable, double cap) {
    double limit =
        interference
            .chain
            .map(Chain::limit)
            .orElseGet(() -> interference.target.limit(Question.LONG_RUN))
            .orElse(0);
    double usual = Math.min(MOST_PHASINGS, affordable / 2) / (cap < limit / 100 ? 8 : 1);
    double needed = 2 * UnsampledMisses.NONE_SEEN * worst / limit;
    return Math.max(
        FEWEST_PHASINGS,
        needed > usual && needed <= 2 * affordable
            ? Math.min(needed, MOST_OF_THE_WORK * affordable)
            : usual);
  }

  private double ticksFor(double chance) {
    return lookbacks.stream().mapToDouble(one -> one.ticksFor(chance)).max().orElseThrow();
  }

  /** Returns no less than the chance that a busy period from over so many ticks back matters. */
  double beyond(double ticks) {
    return lookbacks.stream().mapToDouble(one -> one.beyond(ticks)).sum();
  }

  private long pilotIndex(int i) {
    return phasings.listed().stream()
        .map(count -> count <= PILOT ? i : i * count / PILOT)
        .findAny()
        .orElse(-1L - i);
  }

  private static double screeningWork(double jobs, int tilts) {
    return SimulatorCost.GIVEN_JOBS.times(4)
        + jobs * (SimulatorCost.PHASED_JOB.once() + SimulatorCost.WINDOW_TERM.times(tilts));
  }

  /** Any tilts give a cap, so those that the pilot had no use for are thinned out. */
  private void keepUsefulTilts(List<OverflowWindows> pilot) {
    Set<Integer> used =
        pilot.stream()
            .flatMap(
                windows ->
                    IntStream.range(0, windows.tilts.length)
                        .filter(w -> windows.logShares[w] > -4)
                        .mapToObj(w -> windows.tilts[w]))
            .collect(Collectors.toSet());
    tilts =
        new TiltTable(
            interference.works,
            Arrays.stream(tilts.indices)
                .filter(
                    tilt ->
                        tilt % (3 * TiltedWork.PER_OCTAVE) == 0
                            || IntStream.rangeClosed(tilt - 1, tilt + 1).anyMatch(used::contains))
                .toArray());
  }

  private double[] screen(int index) {
    Phasing phasing = phasing(index);
    List<OverflowWindows> families = useful(windows(phasing));
    return new double[] {
      phasing.weight * Math.exp(TiltedSampler.logCap(families)),
      phasing.weight
          * families.stream()
              .filter(windows -> windows.caps)
              .mapToDouble(windows -> windows.omitted)
              .sum()
    };
  }

  /** Returns a phasing, which is the same each time. */
  Phasing phasing(long index) {
    return phasings.get(index, ticksBack, new SplittableRandom(Seeds.child(seed, 2 * index)));
  }

  /** Returns the random numbers for one round of a phasing's samples. */
  RandomGenerator random(long index, int round) {
    return new SplittableRandom(Seeds.child(Seeds.child(seed, 2 * index + 1), round));
  }

  TiltedSampler sampler(Phasing phasing) {
    return new TiltedSampler(interference, phasing, useful(windows(phasing)));
  }

  private List<OverflowWindows> windows(Phasing phasing) {
    return interference.delays(phasing).stream()
        .map(delay -> new OverflowWindows(phasing, delay, tilts))
        .toList();
  }

  /** A cap of 1 or more is no better than plain draws. */
  private static List<OverflowWindows> useful(List<OverflowWindows> families) {
    return TiltedSampler.logCap(families) < 0 ? families : List.of();
  }
}
