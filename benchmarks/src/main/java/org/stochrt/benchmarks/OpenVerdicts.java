package org.stochrt.benchmarks;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Effort;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.experiment.UUniFast;

/**
 * Counts the verdicts on a limit of 1e-9, in generated sets of ten tasks whose late jobs run on.
 */
public final class OpenVerdicts {
  private static final int SETS = 200;

  private OpenVerdicts() {}

  /** Prints the counts for each policy, with utilizations from 0.5 to 0.9 in turn. */
  public static void main(String[] arguments) {
    Stochrt engine = Stochrt.create();
    Settings settings =
        Settings.DEFAULT
            .withEffort(Effort.QUICK)
            .withPurpose(Request.Purpose.VERDICT)
            .withThreads(1);
    for (String policy : List.of("fixed-priority", "edf")) {
      Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
      for (int seed = 0; seed < SETS; seed++) {
        TaskSetSpec set =
            new UUniFast()
                .generate(10, 0.5 + 0.1 * (seed % 5), Options.NONE, new SplittableRandom(seed));
        TaskSetSpec limited =
            set.toBuilder()
                .onMiss(OnMiss.CONTINUE)
                .policy(Selection.parse(policy))
                .tasks(
                    set.tasks().stream()
                        .map(task -> task.toBuilder().limit(Question.LONG_RUN, 1e-9).build())
                        .toList())
                .build();
        engine
            .analyze(limited, settings)
            .tasks()
            .forEach(task -> counts.merge(task.verdict(), 1, Integer::sum));
      }
      System.out.println(policy + ": " + counts);
    }
  }
}
