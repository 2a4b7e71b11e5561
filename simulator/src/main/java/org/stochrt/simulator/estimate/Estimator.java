package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Answers;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Interval;
import org.stochrt.model.rules.Platform;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.schedule.Scope;

/**
 * Decides on the length of the run. Without a stated one, a short pilot shows how sharp the
 * intervals are and what a job costs, and a second run is sized from that. Both are counted, never
 * timed, so the answers repeat.
 */
public final class Estimator {
  private static final double PILOT_SHARE = 1.0 / 24;

  /** An interval is sharp if it is this narrow beside its value, or narrower than the floor. */
  private static final double RELATIVE_WIDTH = 0.02;

  private static final double WIDTH_FLOOR = 1e-6;

  /** The pilot's widths are themselves uncertain. */
  private static final double MARGIN = 1.5;

  private static final int ATTEMPTS = 3;
  private static final double FEWEST_JOBS = 30;

  private final Request request;
  private final RunSetup setup;
  private final int[] wanted;
  private boolean enlarged;
  private double reported;

  private Estimator(Request request, boolean replayed, double jobs, int cores) {
    this.request = request;
    setup = new RunSetup(request, replayed, jobs, cores);
    Set<Task> asked = Set.copyOf(request.tasks());
    wanted =
        IntStream.range(0, setup.tasks.size())
            .filter(i -> asked.contains(setup.tasks.get(i)))
            .toArray();
  }

  /** Returns whether any time of the tasks is a measured trace. */
  public static boolean hasTrace(TaskSet taskSet) {
    return taskSet.joined().stream().flatMap(Replay::measured).findAny().isPresent();
  }

  /** Simulates a stated or an automatic number of jobs, in runs that some cores share. */
  static Answers estimate(Request request, boolean replayed, OptionalDouble jobs, int cores) {
    var estimator =
        new Estimator(
            request,
            replayed,
            jobs.orElse(RunLength.allotted(request) / SimulatorCost.JOB.once()),
            cores);
    // A length that followed the outcomes would differ from policy to policy.
    Run run =
        jobs.isPresent() || !request.alternatives().isEmpty()
            ? estimator.stated(jobs.orElseGet(() -> RunLength.affordableJobs(request)))
            : estimator.automatic();
    return estimator.answers(run, run.jobs < jobs.orElse(0));
  }

  /** Rounds down. */
  static double powerOfTwo(double value) {
    return Math.scalb(1.0, Math.getExponent(value));
  }

  private Run stated(double jobs) {

    if (!RunLength.ranksBacklog(setup)) {
      return run(jobs, RunLength.allowance(request, jobs), 1);
    }
    double allowance = Math.max(request.budget(), jobs * RunLength.jobWork(request));
    Run pilot = run(Math.min(jobs, pilotJobs()), PILOT_SHARE * allowance, PILOT_SHARE);
    double affordable = Math.min(jobs, pilot.jobs * allowance / 2 / pilot.work());
    return pilot.failure().isEmpty() && affordable > pilot.jobs
        ? run(affordable, allowance, 1)
        : pilot;
  }

  private Run automatic() {
    double allotted = RunLength.allotted(request);
    Run pilot = run(pilotJobs(), allotted / 4, PILOT_SHARE);
    if (pilot.failure().isPresent()) {
      return pilot;
    }
    double affordable = pilot.jobs * allotted / pilot.work();
    if (pilot.layout.warmUp() > pilot.layout.length() / 2) {
      // The pilot's warm-up was most of its work, which that of a longer run will not be.
      affordable *= MARGIN;
    }
    double growth = affordable / pilot.jobs;
    // Rare values only widen an interval and are dear to follow, so they are asked about last.
    if (growth > 1
        && Arrays.stream(wanted)
            .anyMatch(
                task ->
                    !isOutOfReach(pilot, task, growth)
                        && MARGIN * shortfall(pilot, task, new Estimate(pilot, task, 0))
                            >= Math.max(growth, 2 * MARGIN))) {
      return run(affordable, request.budget() - allotted / 4, 1);
    }
    double shortfall =
        DoubleStream.concat(
                Arrays.stream(wanted)
                    .filter(task -> !isOutOfReach(pilot, task, growth))
                    .mapToDouble(task -> shortfall(pilot, task, new Estimate(pilot, task))),
                objectives(pilot).mapToDouble(ObjectiveEstimate::shortfall))
            .max()
            .orElse(0);
    double needed = Math.min(affordable, MARGIN * shortfall * pilot.jobs);
    double jobs = setup.cores > 1 ? affordable / powerOfTwo(affordable / needed) : needed;
    return shortfall <= 1 || jobs <= pilot.jobs
        ? pilot
        : run(jobs, request.budget() - allotted / 4, 1);
  }

  /** Returns whether only a verdict is wanted, of a task with no miss that no run can clear. */
  private boolean isOutOfReach(Run pilot, int index, double growth) {
    OptionalDouble limit = setup.tasks.get(index).limit(Question.LONG_RUN);
    if (request.purpose() != Request.Purpose.VERDICT || limit.isEmpty()) {
      return false;
    }
    var estimate = new Estimate(pilot, index, 0);
    // Even with no miss, an interval reaches beyond one job in all those that were run.
    return estimate.jobs() > 0
        && estimate.sample.total(Batch::misses) == 0
        && setup.levels.isStable()
        && growth * estimate.jobs() * limit.getAsDouble() < 1;
  }

  private Stream<ObjectiveEstimate> objectives(Run run) {
    return IntStream.range(0, setup.scope.tracked().size())
        .filter(place -> request.tasks().contains(setup.scope.tracked().get(place).task()))
        .mapToObj(place -> new ObjectiveEstimate(run, place));
  }

  private double pilotJobs() {
    return PILOT_SHARE * RunLength.affordableJobs(request);
  }

  /** Returns how many times longer a run must be to make a task's answer sharp. */
  private double shortfall(Run run, int index, Estimate estimate) {
    if (estimate.jobs() == 0 || estimate.isTooShort()) {
      return Double.POSITIVE_INFINITY;
    }
    Task task = setup.tasks.get(index);
    if (setup.replay.delaying(index).stream()
        .anyMatch(c -> c.measured() && 100 * c.ticks() < run.layout.span())) {
      // The length of a trace sets the width, and further cycles cannot narrow it.
      return run.layout.span() < 100 * setup.replay.lengths().max().orElse(0) ? 1 / PILOT_SHARE : 1;
    }
    return shortfall(
        estimate.miss(),
        Arrays.stream(Question.values()).flatMapToDouble(question -> task.limit(question).stream()),
        request.purpose());
  }

  /** Returns the same for any share, given its interval and its limits. */
  static double shortfall(Interval miss, DoubleStream limits, Request.Purpose purpose) {
    boolean undecided = limits.anyMatch(limit -> !miss.clears(limit));
    if (undecided || purpose == Request.Purpose.VERDICT) {
      return undecided ? Double.POSITIVE_INFINITY : 1;
    }
    double ratio = miss.width() / Math.max(WIDTH_FLOOR, RELATIVE_WIDTH * miss.value());
    return miss.value() == 0 ? ratio : ratio * ratio;
  }

  /** Runs, and again with more room if shedding did harm, or with fewer jobs if work ran out. */
  private Run run(double jobs, double allowance, double fractionAtEnd) {
    Run run = attempt(jobs, allowance, fractionAtEnd);
    for (int i = 1; i < ATTEMPTS; i++) {
      double fewer = run.jobs * Math.max(1e-3, run.reached() / 3);
      if (run.ranOutOfWork() && fewer >= FEWEST_JOBS) {
        run = attempt(fewer, allowance, fractionAtEnd);
      } else if (!enlarged && setup.capacity(true) > run.capacity && isDistorted(run)) {
        enlarged = true;
        run = attempt(run.jobs, allowance, fractionAtEnd);
      }
    }
    return run;
  }

  private boolean isDistorted(Run run) {
    return Arrays.stream(wanted).anyMatch(run::isDistorted);
  }

  private Run attempt(double jobs, double allowance, double fractionAtEnd) {
    double from = reported;
    reported = fractionAtEnd;
    return new Run(
        setup,
        jobs,
        setup.capacity(enlarged),
        allowance,
        fraction -> request.progress(from + fraction * (fractionAtEnd - from)));
  }

  private Answers answers(Run run, boolean cutShort) {
    if (run.failure().isPresent() && Starvation.isTotal(request, setup.replayed)) {
      return Starvation.answers(request, setup.replayed);
    }
    var answers = Answers.builder();
    if (run.failure().isPresent()) {
      request.tasks().forEach(task -> answers.decline(task, run.failure().get()));
      return answers.build();
    }
    var report = new RunResults(run, wanted, cutShort);
    var unused = request.inParallel(wanted.length, i -> answer(run, report, wanted[i], answers));
    objectives(run).forEach(objective -> objective.answer(answers));
    for (Task task : request.tasks()) {
      request.taskSet().objectives(task).stream()
          .filter(objective -> !setup.scope.tracked().contains(new Scope.Tracked(task, objective)))
          .forEach(
              objective ->
                  answers.decline(
                      task,
                      objective,
                      Platform.refusal(request.taskSet(), request.taskSet().joined())
                          .orElseThrow()));
    }
    return answers.build();
  }

  private Answers.Builder answer(Run run, RunResults report, int index, Answers.Builder answers) {
    Task task = setup.tasks.get(index);
    if (run.isDistorted(index)) {
      return answers.decline(
          task,
          "more than "
              + run.capacity
              + " late jobs wait at once, and this task's misses depend on those that were not"
              + " kept");
    }
    var estimate = new Estimate(run, index);
    return estimate.jobs() == 0
        ? answers.decline(
            task, "the run ended before any job of this task did; raise --effort or 'jobs'")
        : answers.add(task, report.result(index, estimate));
  }
}
