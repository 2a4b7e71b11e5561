package org.stochrt.it.differential;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Effort;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.Verdict;
import org.stochrt.formats.TaskSetFiles;

/**
 * Tests what no naive chain reaches, by changes that must not matter to the automatic choice. No
 * verdict may flip, and the ranges must overlap. The long mode is {@code -Dinvariance.sets=2000};
 * {@code invariance.first} sets the first seed.
 */
class InvarianceTest {
  private static final int SETS = Integer.getInteger("invariance.sets", 24);
  private static final long FIRST = Long.getLong("invariance.first", 0);
  private static final double WORK = 4e7;

  /** What the product's one tolerance may do to a share, relative to it and outright. */
  private static final double TOLERANCE = 0.01;

  private static final double FLOOR = 1e-15;

  /** Some 99% intervals must lie apart, but none by this many times its own reach. */
  private static final double GROSSLY = 2;

  private static final Stochrt ENGINE = Stochrt.create();

  private record Outcome(Verdict verdict, List<Finding> findings) {}

  private final Audit audit = new Audit();

  @TempDir Path folder;

  @Test
  void noChangeFlipsAVerdictOrMovesARange() throws IOException {
    for (long seed = FIRST; seed < FIRST + SETS; seed++) {
      var plain = new TypedSet(seed, Change.NONE);
      audit.about("seed " + seed + "\n" + plain.yaml);
      Map<String, Outcome> before = analyse(plain.yaml, seed, WORK);
      before.values().forEach(outcome -> audit.count("verdict " + outcome.verdict));
      for (Change change : Change.values()) {
        var changed = new TypedSet(seed, change);
        if (change == Change.MORE_EFFORT || !changed.yaml.equals(plain.yaml)) {
          audit.about("seed " + seed + ", " + change + "\n" + changed.yaml);
          // Each core has its share of the work.
          double factor =
              change == Change.MORE_EFFORT ? 5 : change == Change.TASK_ON_ANOTHER_CORE ? 2 : 1;
          Map<String, Outcome> after = analyse(changed.yaml, seed, factor * WORK);
          before.forEach(
              (name, outcome) ->
                  compare(name, outcome, requireNonNull(after.get(name)), changed.isExact()));
        }
      }
    }
    System.out.println("invariance test: " + audit.counts);
    audit.faults.stream().limit(20).forEach(System.out::println);
    assertThat(audit.faults).isEmpty();
    assertThat(audit.get("ranges that overlap")).isGreaterThan(10 * SETS);
    assertThat(audit.get("verdicts decided on both sides")).isGreaterThan(5 * SETS);
    assertThat(audit.get("ranges apart"))
        .isLessThanOrEqualTo(audit.get("ranges that overlap") / 200);
  }

  private Map<String, Outcome> analyse(String yaml, long seed, double work) throws IOException {
    Analysis analysis =
        ENGINE.analyze(
            TaskSetFiles.read(Files.writeString(folder.resolve("set.yaml"), yaml)),
            Settings.DEFAULT
                .withWork(work)
                .withThreads(1)
                .withSeed(seed)
                .withPurpose(seed % 7 == 0 ? Request.Purpose.FULL : Request.Purpose.MISS));
    audit.require(analysis.faults().isEmpty(), "exception", analysis.faults());
    audit.require(analysis.contradictions().isEmpty(), "contradiction", analysis.contradictions());
    Map<String, Outcome> outcomes = new TreeMap<>();
    analysis
        .tasks()
        .forEach(
            task -> outcomes.put(task.task().name(), new Outcome(task.verdict(), task.findings())));
    analysis
        .chains()
        .forEach(
            chain ->
                outcomes.put(
                    chain.objective().name(), new Outcome(chain.verdict(), chain.findings())));
    return outcomes;
  }

  private void compare(String name, Outcome one, Outcome other, boolean numbers) {
    boolean decided = one.verdict != Verdict.UNKNOWN && other.verdict != Verdict.UNKNOWN;
    audit.count(
        decided
            ? "verdicts decided on both sides"
            : one.verdict == other.verdict
                ? "verdicts open on both sides"
                : "verdicts open on one side");
    audit.require(
        !decided || one.verdict.holds() == other.verdict.holds(),
        "verdict",
        name + " is " + one + " and then " + other);
    for (Finding first : numbers ? one.findings : List.<Finding>of()) {
      for (Finding second : other.findings) {
        if (first.model() == second.model()
            && first.isPrediction() == second.isPrediction()
            && Stream.of(first, second)
                .noneMatch(found -> found.result().guarantee() == Guarantee.APPROXIMATION)) {
          audit.count(
              areApart(first.result(), second.result(), 1)
                  ? "ranges apart"
                  : "ranges that overlap");
          audit.require(
              !areApart(first.result(), second.result(), GROSSLY),
              "range",
              name + " gets " + first + " and then " + second);
        }
      }
    }
  }

  private static boolean areApart(Result one, Result other, double widening) {
    return isAbove(one, other, widening) || isAbove(other, one, widening);
  }

  /** A worst case may well lie above the long run. */
  private static boolean isAbove(Result above, Result below, double widening) {
    return above.question() == Question.LONG_RUN
        && end(above, above.low(), widening)
            > end(below, below.high(), widening) * (1 + TOLERANCE) + FLOOR;
  }

  private static double end(Result result, double end, double widening) {
    return result.guarantee() == Guarantee.ESTIMATE
        ? result.miss() + widening * (end - result.miss())
        : end;
  }

  @Test
  void aMeasuredSetHasOneVerdictInEveryUnit() throws IOException {
    Path examples = Path.of("..", "examples", "measured");
    Files.copy(examples.resolve("bursty.csv"), folder.resolve("bursty.csv"));
    List<Verdict> verdicts = new ArrayList<>();
    for (String unit : List.of("us", "ns")) {

      String yaml =
          "unit: "
              + unit
              + "\n"
              + "on-miss: continue\n"
              + "tasks: [{name: solver, period: 1ms, deadline: 2ms, max-miss: 1e-4, execution:"
              + " {samples: bursty.csv, unit: us}}]";
      verdicts.add(
          requireNonNull(
                  analyse(yaml, 1, Settings.DEFAULT.withEffort(Effort.QUICK).work()).get("solver"))
              .verdict);
    }
    assertThat(verdicts.get(1)).isEqualTo(verdicts.get(0));
  }
}
