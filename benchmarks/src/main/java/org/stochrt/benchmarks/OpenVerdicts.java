package org.stochrt.benchmarks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Effort;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.experiment.UUniFast;

/**
 * Counts the verdicts on a limit of 1e-9, in generated sets of ten tasks whose late jobs run on.
 */
public final class OpenVerdicts {
  private static final double LIMIT = 1e-9;

  /** What is added to a generated set. */
  private enum Kind {
    PLAIN,
    /** A chain over three tasks, whose deadline is the default. Only its verdict counts. */
    CHAIN,
    /** Every third task hands the second half of its work to a task that it triggers. */
    TRIGGERS,
    /** Every third task first waits for a tenth of its period. */
    WAITS,
    /** Forty tasks share four cores, at 0.6 of the load for each. */
    FOUR_CORES
  }

  private OpenVerdicts() {}

  /**
   * Prints the counts for each kind and policy, with utilizations from 0.5 to 0.9 in turn. The
   * arguments are the sets, the effort and the kinds.
   */
  public static void main(String[] arguments) {
    int sets = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 50;
    Effort effort =
        arguments.length > 1
            ? Effort.valueOf(arguments[1].toUpperCase(Locale.ROOT))
            : Effort.NORMAL;
    Settings settings = Settings.DEFAULT.withEffort(effort).withPurpose(Request.Purpose.VERDICT);
    Stochrt engine = Stochrt.create();
    for (Kind kind :
        arguments.length > 2
            ? Arrays.stream(arguments).skip(2).map(Kind::valueOf).toList()
            : List.of(Kind.values())) {
      for (String policy : List.of("fixed-priority", "edf")) {
        Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
        for (int seed = 0; seed < sets; seed++) {
          Analysis analysis =
              engine.analyze(draw(kind, seed).policy(Selection.parse(policy)).build(), settings);
          (kind == Kind.CHAIN
                  ? analysis.chains().stream().map(ObjectiveAnalysis::verdict)
                  : analysis.tasks().stream().map(TaskAnalysis::verdict))
              .forEach(verdict -> counts.merge(verdict, 1, Integer::sum));
        }
        System.out.println(kind + ", " + policy + ": " + counts);
      }
    }
  }

  private static TaskSetSpec.Builder draw(Kind kind, int seed) {
    boolean shared = kind == Kind.FOUR_CORES;
    TaskSetSpec set =
        new UUniFast()
            .generate(
                shared ? 40 : 10,
                (shared ? 2.4 : 1) * (0.5 + 0.1 * (seed % 5)),
                Options.NONE,
                new SplittableRandom(seed));
    List<TaskSpec> tasks = new ArrayList<>();
    for (int i = 0; i < set.tasks().size(); i++) {
      TaskSpec task = set.tasks().get(i);
      TaskSpec.Builder own =
          kind == Kind.CHAIN ? task.toBuilder() : task.toBuilder().limit(Question.LONG_RUN, LIMIT);
      if (kind == Kind.WAITS && i % 3 == 1) {
        Time period = ((DistributionSpec.Constant) task.period()).time();
        own.steps(
            Steps.of(
                List.of(
                    Step.timed(
                        Step.Kind.WAIT,
                        DistributionSpec.constant(
                            period.amount().movePointLeft(1).toPlainString())),
                    Step.timed(Step.Kind.RUN, task.execution()))));
      }
      boolean splits = kind == Kind.TRIGGERS && i % 3 == 1;
      tasks.add((splits ? own.scale(new BigDecimal("0.5")) : own).build());
      if (splits) {
        tasks.add(
            TaskSpec.triggered(task.name() + "b", task.name(), task.execution())
                .scale(new BigDecimal("0.5"))
                .limit(Question.LONG_RUN, LIMIT)
                .build());
      }
    }
    List<ChainSpec> chains =
        kind == Kind.CHAIN
            ? List.of(
                ChainSpec.of("chain", Stream.of(1, 4, 7).map(i -> tasks.get(i).name()).toList())
                    .withLimit(LIMIT))
            : List.of();
    return set.toBuilder()
        .onMiss(OnMiss.CONTINUE)
        .cores(shared ? 4 : 1)
        .tasks(tasks)
        .chains(chains);
  }
}
