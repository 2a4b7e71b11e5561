package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.explain.JobCollector;

/** No phasing takes a task, or any one of its jobs, beyond a worst-case bound. */
class SafeBoundsTest {
  private static final Stochrt ENGINE = Stochrt.create();
  private static final Settings BOUNDS =
      Settings.DEFAULT.withAnalyzers(
          "deterministic",
          "carry-in",
          "inflation",
          "cantelli",
          "busy-window",
          "carry-in:method=chernoff",
          "inflation:method=chernoff");

  @Property(tries = 40, seed = "1")
  void everyBoundHoldsForEveryJobAtEveryOffset(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    List<TaskSpec> tasks = RandomSets.tasks(random, 3, 4);
    TaskAnalysis bounds =
        ENGINE.analyze(TaskSetSpec.builder().tasks(tasks).build(), BOUNDS).task("t2");
    assertThat(bounds.findings()).hasSizeBetween(6, 7);
    for (int trial = 0; trial < 6; trial++) {
      TaskSetSpec shifted =
          TaskSetSpec.builder()
              .tasks(
                  tasks.stream()
                      .map(
                          task ->
                              task.toBuilder()
                                  .offset(Time.parse(Integer.toString(random.nextInt(8))))
                                  .build())
                      .toList())
              .build();
      double ratio =
          ENGINE
              .analyze(shifted, Settings.DEFAULT.withAnalyzers("state-space"))
              .task("t2")
              .findings()
              .get(0)
              .result()
              .miss();
      double[] jobs =
          TickByTick.jobMisses(ENGINE.inTicks(shifted, Settings.DEFAULT).get(0).tasks(), 72);
      double truth = Math.max(ratio, Arrays.stream(jobs).max().orElseThrow());
      assertThat(bounds.findings())
          .allMatch(bound -> bound.result().high() >= truth * (1 - 1e-9), "at least " + truth);
    }
  }

  @Property(tries = 60, seed = "2")
  void theDeterministicResponseTimeHoldsWithTiesBlockingAndJitter(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    TaskSetSpec spec =
        TaskSetSpec.builder()
            .onMiss(OnMiss.CONTINUE)
            .tasks(
                RandomSets.tasks(random, 3, 3).stream()
                    .map(
                        task ->
                            task.toBuilder()
                                .priority(random.nextInt(3))
                                .preemptible(random.nextInt(3) > 0)
                                .deadline(Time.parse("60"))
                                .jitter(
                                    DistributionSpec.table(
                                        Map.of(0, 0.5, random.nextInt(1, 7), 0.5)))
                                .build())
                    .toList())
            .build();
    Analysis analysis =
        ENGINE.analyze(spec, Settings.DEFAULT.withAnalyzers("deterministic").withWork(1e6));
    ENGINE.simulate(
        spec,
        Settings.DEFAULT,
        core ->
            new JobCollector(
                3000,
                Long.MAX_VALUE,
                job ->
                    analysis
                        .task(job.arrival().task().name())
                        .best(Question.WORST_CASE)
                        .ifPresent(
                            bound ->
                                bound
                                    .result()
                                    .details()
                                    .number("responseTime")
                                    .ifPresent(
                                        longest ->
                                            assertThat(
                                                    (double) job.end().orElseThrow()
                                                        - job.arrival().nominal())
                                                .isLessThanOrEqualTo(longest)))));
  }
}
