package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;

class RtAppTest extends FormatTestBase {
  private static final String TIMER = "'timer': {'ref': 'unique', 'period': 1000}";

  private static String threads(String text) {
    return ("{'tasks': {" + text + "}}").replace("TIMER", TIMER).replace('\'', '"');
  }

  @Test
  void phasesFormATraceAndRepeatedKeysAllCount() {
    TaskSetSpec set = read(fixture("rt-app.json"));
    assertThat(set.tasks())
        .extracting(TaskSpec::name)
        .containsExactly("video", "audio-0", "audio-1");
    assertThat(values(((DistributionSpec.Samples) set.tasks().get(0).execution()).trace()))
        .containsExactly(100.0, 100.0, 100.0, 700.0, 50.0, 50.0);
    assertThat(time(set.tasks().get(1).execution())).isEqualTo("35");
    assertThat(set.tasks().get(1).offset()).contains(Time.parse("7"));
    assertThat(set.unit()).contains(Unit.US);
    assertThat(set.onMiss()).isEqualTo(OnMiss.CONTINUE);
    assertThat(Level.inRankOrder(ticks(set).cores().get(0)).get(0).name()).isEqualTo("audio-0");
    assertThat(set.tasks()).allMatch(task -> task.unmodelled().isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "TIMER, 'run': 30 | 1000 | 30",
        "'run': 10, TIMER, 'run1': 20 | 1000 | 30",
        "'sleep': 80, 'run': 20 | 100 | 20",
        "'exec': 5, 'period': 50 | 50 | 5",
        "'phases': {'p': {'loop': 4, 'run': 5}, 'q': {TIMER}} | 1000 | 20",
        "'phases': {'p': {'loop': 9000000000000, 'run': 5, TIMER}} | 1000 | 5",
        "'policy': 'SCHED_DEADLINE', 'dl-runtime': 40, 'dl-period': 200, 'run': 99 | 200 | 40"
      })
  void findsThePeriodAndTheWork(String events, String period, String work) {
    TaskSpec task = read(threads("'a': {" + events + "}")).tasks().get(0);
    assertThat(time(task.period())).isEqualTo(period);
    assertThat(time(task.execution())).isEqualTo(work);
  }

  @Test
  void deadlineThreadsOnTheSameCpusAreGlobalEdf() {
    TaskSetSpec set =
        read(
            threads(
                "'a': {'instance': 3, 'policy': 'SCHED_DEADLINE', 'cpus': [0, 1], 'dl-runtime': 50,"
                    + " 'dl-period': 1000, 'dl-deadline': 800, 'runtime': 40, TIMER}"));
    assertThat(set.policy().name()).isEqualTo("edf");
    assertThat(set.cores()).isEqualTo(2);
    assertThat(set.tasks().get(0).deadline()).contains(Time.parse("800"));
    assertThat(work(set, 0)).containsOnly(40);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'run': 5, TIMER | fair sharing",
        "'suspend', 'run': 5 | started by other threads",
        "'lock': 'm', 'run': 5, 'unlock': 'm', TIMER | locks",
        "'run': 5, 'sleep': 5, TIMER | sleeps",
        "'run': 5, 'mem': 5, TIMER | 'mem'",
        "'policy': 'SCHED_DEADLINE', 'dl-runtime': 4, 'dl-period': 1000, 'run': 5, TIMER |"
            + " throttles"
      })
  void whatCouldDelayIsNamedOnItsCoreOnly(String events, String cause) {
    TaskSetSpec set =
        read(
            threads(
                "'near': {'cpus': [0], 'run': 1, TIMER}, 'far': {'cpus': [1], 'run': 1, TIMER},"
                    + " 'x': {'cpus': [0], "
                    + events
                    + "}"));
    assertThat(set.tasks().get(0).unmodelled().toString()).contains(cause);
    assertThat(set.tasks().get(1).unmodelled()).isEmpty();
  }

  @Test
  void refusesWhatHasNoPeriodicWorkOrTooMuch() {
    assertRefused(
        threads("'tick': {'resume': 'a', TIMER}, 'a': {'suspend': 'a', 'run': 5}"),
        "woken by another");
    assertRefused(threads("'a': {'instance': 1e9, 'run': 5, TIMER}"), "20,000 tasks");
    assertRefused(threads("'a': {\n'run': -5, TIMER}"), ":2:", "'run'");
  }
}
