package org.stochrt.simulator;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.stochrt.api.Answers;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Monitor;
import org.stochrt.api.Offer;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Trace;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.api.service.TraceInspector;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.model.Level;
import org.stochrt.simulator.estimate.ResponseTimes;
import org.stochrt.simulator.estimate.RunLength;
import org.stochrt.simulator.extreme.BlockMaxima;
import org.stochrt.simulator.extreme.TailResult;
import org.stochrt.simulator.schedule.Scope;
import org.stochrt.simulator.trace.Profile;
import org.stochrt.simulator.trace.TraceTests;

/**
 * The baseline of measurement-based analysis: a generalized extreme value distribution G, fitted to
 * the block maxima of simulated response times, gives a miss probability of 1 − G(D)^(1/block). See
 * Coles, "An introduction to statistical modeling of extreme values". It fits measured traces too.
 */
public final class ExtremeValues implements TraceInspector {
  private static final Option<Long> JOBS =
      Option.count("jobs", "the jobs to simulate, over all tasks", 1, 1_000_000_000_000L);
  private static final Option<Long> BLOCK =
      Option.count("block", "the samples of which one maximum is kept", 1, 1_000_000_000);
  private static final Option<Boolean> FORCE =
      Option.flag("force", "fit even if the maxima are few or coarse, or fail the test of fit");

  /** By default, the task with the longest period gets this many jobs, if the budget allows. */
  private static final double JOBS_OF_RAREST = 1e5;

  /** A replication loses its unfinished block, so it gets at least this many of each task. */
  private static final double BLOCKS_EACH = 50;

  @Override
  public String name() {
    return "evt";
  }

  @Override
  public String description() {
    return "fits an extreme-value distribution to the block maxima of simulated response times";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(JOBS, BLOCK, FORCE);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    if (!Level.of(request.taskSet(), task).isStable()) {
      return Offer.decline(
          "it lets late jobs finish, and in this unstable level their response times grow without"
              + " end");
    }
    double own = jobsOf(request, task);
    int block = BlockMaxima.block(request.options().find(BLOCK), own);
    if (own < (double) BlockMaxima.FEWEST * block && !request.options().get(FORCE)) {
      Offer refusal =
          Offer.decline(
              "the run holds fewer than "
                  + BlockMaxima.FEWEST
                  + " blocks of this task's jobs; raise --effort or 'jobs'");
      return isStated(request) ? refusal : refusal.refinable();
    }
    double work = runWork(request) + SimulatorCost.FIT.once();
    return work > request.budget() && !isStated(request)
        ? Offer.decline("the fit and its test take more work than is allowed").refinable()
        : Offer.of(Guarantee.APPROXIMATION, work, Question.LONG_RUN);
  }

  @Override
  public double work(Request request) {
    return runWork(request) + SimulatorCost.FIT.times(request.tasks().size());
  }

  @Override
  public Answers analyze(Request request) {
    List<Task> all = Scope.of(request.taskSet(), request.tasks()).tasks();
    double blocks =
        request.tasks().stream()
            .mapToDouble(task -> jobsOf(request, task))
            .map(own -> own / BlockMaxima.block(request.options().find(BLOCK), own))
            .min()
            .orElse(0);
    var times =
        new ResponseTimes(
            runningOn(request), jobs(request), isStated(request), (int) (blocks / BLOCKS_EACH));
    List<Part> parts =
        request.inParallel(times.replications(), i -> collect(request, all, times, i));
    Map<Integer, BlockMaxima> maxima = parts.get(0).maxima();
    Map<Integer, String> refusals = new HashMap<>();
    parts.forEach(part -> part.refusals().forEach(refusals::putIfAbsent));
    for (Part part : parts.subList(1, parts.size())) {
      part.maxima().forEach((task, own) -> requireNonNull(maxima.get(task)).addBlocks(own));
    }
    var answers = Answers.builder();
    var unused =
        request.inParallel(
            request.tasks().size(),
            i -> {
              Task task = request.tasks().get(i);
              String refusal = refusals.get(all.indexOf(task));
              return refusal != null
                  ? answers.decline(task, refusal)
                  : answer(
                      task,
                      requireNonNull(maxima.get(all.indexOf(task)))
                          .fit(request.options().get(FORCE)),
                      answers);
            });
    return answers.build();
  }

  private record Part(Map<Integer, BlockMaxima> maxima, Map<Integer, String> refusals) {}

  private static Part collect(
      Request request, List<Task> all, ResponseTimes times, int replication) {
    Map<Integer, BlockMaxima> maxima = new HashMap<>();
    Map<Integer, DoubleConsumer> sinks = new HashMap<>();
    for (Task task : request.tasks()) {
      var own = new BlockMaxima(request.options().find(BLOCK), jobsOf(request, task));
      maxima.put(all.indexOf(task), own);
      sinks.put(all.indexOf(task), own::add);
    }
    return new Part(maxima, times.run(replication, sinks));
  }

  private static Answers.Builder answer(
      Task task, BlockMaxima.Verdict verdict, Answers.Builder answers) {
    return verdict.fit().isPresent()
        ? answers.add(task, TailResult.of(task, verdict.fit().get(), verdict.objection()))
        : answers.decline(task, verdict.objection().orElseThrow());
  }

  /** Returns a request for the same tasks with no job aborted, which would censor the maxima. */
  private static Request runningOn(Request request) {
    TaskSet set = request.taskSet();
    List<Task> tasks =
        set.tasks().stream().map(t -> t.toBuilder().onMiss(OnMiss.CONTINUE).build()).toList();
    var progress =
        new Monitor() {
          @Override
          public void progress(String stage, double fraction) {
            request.progress(fraction);
          }

          @Override
          public boolean isCancelled() {
            request.checkCancelled();
            return false;
          }
        };
    // The tasks asked for decide which others run, and so the place of each.
    return Request.builder(set.withTasks(tasks))
        .tasks(request.tasks().stream().map(t -> tasks.get(set.tasks().indexOf(t))).toList())
        .seed(request.seed())
        .budget(request.budget())
        .monitor(progress)
        .build();
  }

  @Override
  public HypothesisTest independence(Trace trace) {
    return new TraceTests(trace).independence();
  }

  @Override
  public TraceProfile profile(Trace trace, Options options) {
    return new Profile(trace, options.find(BLOCK), options.get(FORCE));
  }

  private static boolean isStated(Request request) {
    return request.options().find(JOBS).isPresent();
  }

  private static double runWork(Request request) {
    return jobs(request) * RunLength.jobWork(request);
  }

  private static double jobs(Request request) {
    List<Task> tasks = request.taskSet().tasks();
    double longest = tasks.stream().mapToDouble(task -> task.period().mean()).max().orElse(1);
    double wanted = JOBS_OF_RAREST * longest * Level.rate(tasks);
    return request
        .options()
        .find(JOBS)
        .map(jobs -> jobs * request.share())
        .orElse(Math.min(wanted, RunLength.affordableJobs(request)));
  }

  private static double jobsOf(Request request, Task task) {
    return jobs(request) / Level.rate(request.taskSet().tasks()) / task.period().mean();
  }
}
