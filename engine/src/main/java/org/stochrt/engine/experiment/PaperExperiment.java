package org.stochrt.engine.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;

/** The paper's task set Γ, and the engine's answers about its levels. One tick is one unit. */
public record PaperExperiment(Stochrt engine, Settings settings) {
  public static final String PUBLISHED = "heavy-traffic:formulas=published";
  public static final String CORRECTED = "heavy-traffic:formulas=corrected";

  /** A multiple of every level's hyper-period. */
  public static final int HYPER_PERIOD = 120;

  /** The level that the paper studies: stable, with a maximum utilization above 1. */
  public static final int STUDIED = 3;

  private static final int DRAWS = 1_000_000;

  private static final List<TaskSpec> TASKS =
      List.of(
          task(1, 4, 0.5, 0.5),
          task(2, 6, 0.5, 0.5),
          task(3, 8, 0.5, 0.3, 0.2),
          task(4, 10, 0.6, 0.2, 0.2),
          task(5, 12, 0.5, 0.3, 0.1, 0.1));

  /** Takes each release of a schedule, in order of time. */
  private interface Releases {
    void released(long time, long execution);
  }

  /** The probabilities are those of the execution times 1, 2, and so on. */
  private static TaskSpec task(int level, int period, double... probabilities) {
    Map<Integer, Double> execution = new TreeMap<>();
    for (double probability : probabilities) {
      execution.put(execution.size() + 1, probability);
    }
    return TaskSpec.periodic(name(level), Integer.toString(period), execution).build();
  }

  /** Returns the name of a level's last task. */
  public static String name(int level) {
    return "t" + level;
  }

  private static TaskSetSpec level(int level, OnMiss onMiss) {
    return TaskSetSpec.builder().tasks(TASKS.subList(0, level)).onMiss(onMiss).build();
  }

  /** Returns the tasks of a level, in ticks. */
  public List<Task> tasks(int level) {
    return engine.inTicks(level(level, OnMiss.CONTINUE), settings).get(0).tasks();
  }

  /** Adds up a figure over the tasks of a level. */
  public double sum(int level, ToDoubleFunction<Task> figure) {
    return tasks(level).stream().mapToDouble(figure).sum();
  }

  /** Returns the Brownian processes of a level. */
  public BrownianModel.Processes processes(int level, String formulas) {
    return engine.processes(
        level(level, OnMiss.CONTINUE), name(level), settings.withAnalyzers(formulas));
  }

  /** Runs one analyzer on a level's last task. Late jobs run on, as in the paper's backlog. */
  public Analysis analysis(int level, String analyzer) {
    return engine.analyze(
        level(level, OnMiss.CONTINUE),
        settings.withAnalyzers(analyzer).withTasks(List.of(name(level))));
  }

  /** Returns the long-run result of such an analysis. */
  public static Result result(Analysis analysis) {
    var task = analysis.tasks().get(0);
    return task.best(Question.LONG_RUN)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "no result for " + task.task() + ": " + task.skipped() + analysis.faults()))
        .result();
  }

  /** Draws response times by the paper's procedure. Its worst case assumes abort. */
  public DoubleStream draws(String formulas, Question question) {
    DoubleStream.Builder draws = DoubleStream.builder();
    OnMiss onMiss = question == Question.WORST_CASE ? OnMiss.ABORT : OnMiss.CONTINUE;
    engine.sample(
        level(STUDIED, onMiss),
        name(STUDIED),
        question,
        DRAWS,
        settings.withAnalyzers(formulas),
        draws);
    return draws.build();
  }

  /**
   * Returns the demand up to each tick of a horizon, in some instances. Stretches of whole
   * hyper-periods are independent, so one run gives them all.
   */
  public double[][] demands(int level, int instances, int horizon) {
    double[][] demands = new double[instances][horizon];
    simulate(
        level,
        (long) instances * horizon,
        (time, execution) ->
            demands[(int) (time / horizon)][(int) (time % horizon)] += (double) execution);
    for (double[] demand : demands) {
      Arrays.parallelPrefix(demand, Double::sum);
    }
    return demands;
  }

  /**
   * Returns the backlog by Lindley's recursion, at regular instants just before their releases.
   *
   * @param restarts whether it starts empty again at each
   */
  public DoubleStream backlogs(int level, long until, long interval, boolean restarts) {
    DoubleStream.Builder seen = DoubleStream.builder();
    simulate(
        level,
        until + 1,
        new Releases() {
          private long now;
          private long work;

          @Override
          public void released(long time, long execution) {
            work = Math.max(0, work - (time - now));
            if (time > now && time % interval == 0) {
              seen.add((double) work);
              work = restarts ? 0 : work;
            }
            now = time;
            work += execution;
          }
        });
    return seen.build();
  }

  /** Aborting changes no release, and keeps an unstable queue short. */
  private void simulate(int level, long until, Releases sink) {
    engine.simulate(
        level(level, OnMiss.ABORT),
        settings,
        core ->
            new ScheduleTracer.Listener() {
              @Override
              public boolean proceed(long now) {
                return now < until;
              }

              @Override
              public void released(
                  Task task, long job, long nominal, long release, long deadline, long execution) {
                sink.released(release, execution);
              }

              @Override
              public void ran(Task task, long job, int cpu, long from, long to) {}

              @Override
              public void ended(Task task, long job, long time, boolean aborted) {}
            });
  }
}
