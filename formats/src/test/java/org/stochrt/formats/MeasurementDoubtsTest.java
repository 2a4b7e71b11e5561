package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.spec.TaskSetSpec;

/** What a file of measurements says, or fails to say, beside its numbers. */
class MeasurementDoubtsTest extends FormatTestBase {
  private static final String RTLA =
      """
      # RTLA timerlat histogram
      Index Thr-000
      1 5
      2 5
      over: 0
      count: 10
      min: 1
      avg: 1
      max: 2
      """;
  private static final String PERFORMANCE =
      "T_experiment,received,sent,lost,latency_max (ms)\n1,0,900,0,0\n2,999,1000,0,0.2\n";
  private static final String CYCLICTEST =
      """
      # Histogram
      000001 000009
      # Total: 000000009
      # Avg Latencies: 00001
      # Max Latencies: MAX
      # Histogram Overflows: 00001
      # Histogram Overflow at cycle number:
      # Thread 0: 00004
      """;

  private TaskSetSpec measured(String key, String text) {
    file("m.txt", text.translateEscapes());
    return read("unit: us\ntasks: [{period: 5000, execution: {" + key + ": m.txt}}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`time\\n5\\n3\\n# done, 0 lost, dropped: 0` | ``",
        "`# skipped 100 warm-up runs, timeout: 30 s\\n5\\n3` | ``",
        "`#####\\n# title\\n#####\\n5\\n3` | ``",
        "`time\\n5\\n###\\n3` | understates",
        "`time\\n######\\n5\\n3` | understates",
        "`5\\n3\\n# 12 samples were dropped` | understates",
        "`# lost_events=4\\n5\\n3` | understates",
        "`5\\n3\\n# output truncated` | understates",
        "`time_us,status\\n5,ok\\n3,timeout` | understates",
        "`date,time_us\\n2026-01-02T03:04:05Z,5\\n###,3` | ``",
        "`time_cycles\\n5\\n3` | either",
        "`#idx perf run period slack c_period\\n0 9 5 30 25 30\\n0 9 5 40 -10 30` | understates",
        "`#idx perf run period slack c_period\\n0 9 5 30 25 30\\n0 9 40 40 -10 30` | ``"
      })
  void textBesideSamplesMayReportALoss(String text, String effects) {
    assertThat(effects(measured("samples", text), "")).isEqualTo(effects);
  }

  @ParameterizedTest
  @CsvSource({"0, ''", "2, understates"})
  void aColumnMayCountWhatWasLost(int lost, String effects) {
    assertThat(effects(measured("column: 1, samples", "time_us,lost\n5,0\n3," + lost), ""))
        .isEqualTo(effects);
  }

  @Test
  void aTooNarrowCellAmongOthersIsAnError() {
    assertThatThrownBy(() -> measured("samples", "run,time_us\n0,5\n1,###\n2,3"))
        .hasMessageContainingAll("m.txt:3", "###", "widen");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | ''",
        "9000 (47.37%) events missed, results might not be accurate | understates",
        "unknown number of events missed, results might not be accurate | understates",
        "rtla timerlat hit stop tracing | understates",
        "something new | understates"
      })
  void rtlaSaysWhatItLostInItsFooter(String footer, String effects) {
    assertThat(effects(measured("histogram", RTLA + footer), "")).isEqualTo(effects);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3,1000,1000,0,0.2 | ''",
        "3,996,996,4,0.2 | understates",
        "3,600,1000,0,0.2 | understates",
        "3,0,0,0,0 | understates"
      })
  void performanceTestCountsItsMessages(String row, String effects) {
    assertThat(effects(measured("samples", PERFORMANCE + row), "lost")).isEqualTo(effects);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | 00900 | ''",
        "'' | 50000 | understates if late",
        "T: 0 ( 12) P:80 I:200 C: 10 Min: 1 | 00900 | understates if late",
        "T: 0 ( 12) P:80 I:100000 C: 10 Min: 1 | 50000 | ''"
      })
  void aStallBeyondTheTestsIntervalSwallowsPeriods(String status, String longest, String effects) {
    assertThat(
            effects(measured("histogram", status + "\n" + CYCLICTEST.replace("MAX", longest)), ""))
        .isEqualTo(effects);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`time,count\\n10,6\\n20,3\\n30,1` | 15 | ``",
        "`LAT(us)+ COUNT\\n0 6\\n10 3\\n20 1` | 15 | overstates",
        "`>= us,count\\n0,6\\n10,3\\n20,1` | 15 | overstates",
        "`bin start (us),count\\n0,6\\n10,3\\n20,1` | 15 | overstates",
        "`le_us,count\\n10,6\\n20,9\\n30,10\\n+Inf,10` | 15 | overstates",
        "`time,cumulative count\\n10,6\\n20,9\\n30,10` | 15 | ``",
        "`time,count\\n10,2\\n20,3\\n30,5` | 23 | overstates",
        "`time,frequency\\n10,2\\n20,3\\n30,5` | 23 | ``",
        "`bucket,count\\n10,6\\n20,3\\n30,1` | 15 | either",
        "`time,count\\n0,6\\n10,3\\n20,1` | 5 | either",
        "`value,count\\n0,6\\n10,3\\n20,1` | 5 | ``",
        "`time,exceeding\\n10,6\\n20,3\\n30,1` | 15 | either"
      })
  void aHistogramGoesByItsHeadingsOrIsInDoubt(String text, double mean, String effects) {
    TaskSetSpec set = measured("histogram", text);
    assertThat(work(set, 0)[1]).isCloseTo(mean, within(1e-9));
    assertThat(effects(set, "")).isEqualTo(effects);
  }

  @Test
  void samplesInAnOpenBinHaveNoSize() {
    assertThatThrownBy(() -> measured("histogram", "le,count\n10,6\n20,9\n+Inf,10"))
        .hasMessageContaining("beyond the last bin");
    assertThatThrownBy(() -> measured("histogram", "le,count\n+Inf,6\n20,9\n30,10"))
        .hasMessageContaining("below the one before it");
  }

  @Test
  void anUpperEdgeIsNoSafeGap() {
    file("m.txt", "upper,count\n10,6\n20,3\n");
    assertThat(effects(read("tasks: [{period: {histogram: m.txt}, execution: 1}]"), ""))
        .isEqualTo("either");
  }

  @Test
  void aNameInTwoUnicodeFormsIsOneName() {
    String composed = "Z\u00fcndung";
    String decomposed = "Zu\u0308ndung";
    file(
        composed + ".csv",
        "task," + decomposed + "\nA,5\nB,3\nx,9\n".replace("A", composed).replace("B", decomposed));
    TaskSetSpec set =
        read(
            """
            tasks:
              - {name: A, core: A, period: 90, execution: {samples: B.csv, series: B, column: A}, critical: [{lock: A, length: 1}]}
              - {name: b, core: B, after: B, execution: 2, critical: [{lock: B, length: 1}]}
            chains: [{path: [B, b]}]
            """
                .replace("A", composed)
                .replace("B", decomposed));
    assertThat(work(set, 0)).containsExactly(3, 4, 5);
    assertThat(ticks(set).cores()).hasSize(1);
    assertThat(ticks(set).warnings()).isEmpty();
    assertRefused("name,period,wcet\n" + composed + ",9,1\n" + decomposed + ",9,1", "duplicate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", ",,\r\n", "# nothing\n"})
  void millionsOfEmptyLinesAreRefused(String line) {
    file("m.txt", "5\n" + line.repeat(2_100_000));
    assertRefused("tasks: [{period: 9, execution: {samples: m.txt}}]", "2,000,000 lines");
  }
}
