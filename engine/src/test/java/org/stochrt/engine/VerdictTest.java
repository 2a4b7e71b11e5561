package org.stochrt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.api.Question.LONG_RUN;
import static org.stochrt.api.Question.WORST_CASE;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

class VerdictTest {
  private static TaskAnalysis judge(TaskSetSpec spec, Result.Builder... results) {
    Analyzer[] analyzers =
        IntStream.range(0, results.length)
            .mapToObj(i -> Scripted.giving("a" + i, results[i]))
            .toArray(Analyzer[]::new);
    return Scripted.engine(analyzers).compare(spec, Settings.DEFAULT).task("t");
  }

  private static Verdict verdict(Question question, Result.Builder... results) {
    return judge(TaskSetSpec.of(Scripted.task().limit(question, 0.1).build()), results).verdict();
  }

  @Test
  void proofsGiveFirmVerdicts() {
    assertThat(verdict(LONG_RUN, Result.exact(LONG_RUN, 0.1 + 1e-16))).isEqualTo(Verdict.MET);
    assertThat(verdict(LONG_RUN, Result.exact(LONG_RUN, 0.10001))).isEqualTo(Verdict.VIOLATED);
    assertThat(verdict(LONG_RUN, Result.bound(LONG_RUN, 0.05, 0.2))).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void intervalsGiveLikelyOnesAndApproximationsNone() {
    assertThat(
            verdict(
                LONG_RUN,
                Result.bound(LONG_RUN, 0, 1),
                Result.estimate(LONG_RUN, 0.08, 0.07, 0.09)))
        .isEqualTo(Verdict.LIKELY_MET);
    assertThat(verdict(LONG_RUN, Result.estimate(LONG_RUN, 0.12, 0.11, 0.13)))
        .isEqualTo(Verdict.LIKELY_VIOLATED);
    assertThat(verdict(LONG_RUN, Result.estimate(LONG_RUN, 0.09, 0.07, 0.11)))
        .isEqualTo(Verdict.UNKNOWN);
    assertThat(verdict(LONG_RUN, Result.approximation(LONG_RUN, 0))).isEqualTo(Verdict.UNKNOWN);
    assertThat(verdict(LONG_RUN, Result.approximation(LONG_RUN, 1))).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void evidenceCarriesOverOneWayOnly() {
    assertThat(verdict(LONG_RUN, Result.bound(WORST_CASE, 0, 0.05))).isEqualTo(Verdict.MET);
    assertThat(verdict(LONG_RUN, Result.exact(WORST_CASE, 0.5))).isEqualTo(Verdict.UNKNOWN);
    assertThat(verdict(WORST_CASE, Result.exact(LONG_RUN, 0.5))).isEqualTo(Verdict.VIOLATED);
    assertThat(verdict(WORST_CASE, Result.exact(LONG_RUN, 0))).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void anOpenLimitsRangeEndsAtTheWorstCaseBound() {
    assertThat(
            judge(
                    TaskSetSpec.of(Scripted.task().limit(LONG_RUN, 1e-9).build()),
                    Result.bound(WORST_CASE, 0, 4e-9),
                    Result.estimate(LONG_RUN, 0, 0, 0.05))
                .verdictReason())
        .contains("between 0 and 4e-9")
        .doesNotContain("cannot");
  }

  @Test
  void theWorseOfTwoLimitsCountsAndUnknownSaysWhatWouldSettleIt() {
    TaskAnalysis task =
        judge(
            TaskSetSpec.of(Scripted.task().limit(LONG_RUN, 1e-9).limit(WORST_CASE, 0.5).build()),
            Result.bound(WORST_CASE, 0, 0.2),
            Result.estimate(LONG_RUN, 0, 0, 1e-6));
    assertThat(task.verdict()).isEqualTo(Verdict.UNKNOWN);
    assertThat(task.verdictReason())
        .contains("long-run limit of 1e-9", "more effort cannot close", "less load");
    assertThat(
            judge(
                    TaskSetSpec.of(Scripted.task().limit(LONG_RUN, 0.1).build()),
                    Result.bound(WORST_CASE, 0, 0.25))
                .verdictReason())
        .contains("worst-case bound of 0.25 is too high");
  }

  @Test
  void aLimitThatTheReplayBreaksIsNeverMet() {
    assertThat(
            verdict(
                LONG_RUN,
                Result.exact(LONG_RUN, 0.001),
                Result.estimate(LONG_RUN, 0.15, 0.05, 0.3).replay()))
        .isEqualTo(Verdict.LIKELY_VIOLATED);
    assertThat(
            verdict(
                LONG_RUN,
                Result.exact(LONG_RUN, 0.2),
                Result.estimate(LONG_RUN, 0, 0, 0.01).replay()))
        .isEqualTo(Verdict.VIOLATED);
  }

  @Test
  void whatIsLeftOutOrRoundedPreventsMet() {
    assertThat(
            judge(
                    TaskSetSpec.of(
                        Scripted.task().limit(LONG_RUN, 0.1).unmodelled("a mutex").build()),
                    Result.bound(WORST_CASE, 0, 0))
                .verdict())
        .isEqualTo(Verdict.UNKNOWN);
    TaskSetSpec rounded =
        TaskSetSpec.of(Scripted.task().offset(Time.parse("0.5")).limit(LONG_RUN, 0.1).build())
            .toBuilder()
            .resolution(Time.parse("1"))
            .build();
    assertThat(judge(rounded, Result.exact(LONG_RUN, 0)).verdict()).isEqualTo(Verdict.UNKNOWN);
    assertThat(judge(rounded, Result.bound(WORST_CASE, 0, 0)).verdict()).isEqualTo(Verdict.MET);
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 1", "1e-2, 0"})
  void aTraceCannotVouchForALimitBelowItsLength(double limit, int warnings) {
    double[] samples = new SplittableRandom(1).doubles(5000).toArray();
    TaskSpec task =
        TaskSpec.builder(
                "t",
                DistributionSpec.constant("10"),
                DistributionSpec.samples(Trace.of(samples), null))
            .limit(LONG_RUN, limit)
            .build();
    Analysis analysis =
        Scripted.engine(Scripted.giving("a", Result.exact(LONG_RUN, 0)))
            .analyze(TaskSetSpec.of(task));
    assertThat(analysis.task("t").verdictReason()).contains("5000 measured samples");
    assertThat(analysis.warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.contains("5000 samples"));
  }
}
