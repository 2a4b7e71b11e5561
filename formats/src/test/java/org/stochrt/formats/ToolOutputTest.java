package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;

/** Reads what measuring tools write. Every task set is in ms, so that a lost unit shows. */
class ToolOutputTest extends FormatTestBase {
  private static final String VERBOSE =
      """
      Max CPUs = 2
      Thread 0 Interval: 1000
      Thread 1 Interval: 1500
             0:       0:     128
             1:       0:     759
             0:       1:      71
             1:       1:     118
      """;

  private static final String STATUS =
      """
      \033[4Apolicy: fifo: loadavg: 0.94 0.30 0.10 3/146 7633

      T: 0 ( 7631) P:80 I:500 C:     19 Min:     55 Act:   60 Avg:   74 Max:     287
      """;

  private static final String BINS =
      """
      # Histogram
      000001 000003\t000000\t000003
      000002 000005\t000008\t000013
      # Total: 000000008 000000008 000000016
      # Min Latencies: 00001 00002
      # Max Latencies: 00002 00952 00952
      # Histogram Overflows: 00000 00002 00002
      # Histogram Overflow at cycle number:
      # Thread 1: 00003 00007
      """;

  private static final String TIMERLAT =
      """
      # RTLA timerlat histogram
      # Time unit is microseconds (us)
      Index   IRQ-000   Thr-000
      1            10         0
      20            0         9
      over:         0         1
      count:       10        10
      min:          1        20
      avg:          1       318
      max:          1      3000
      ALL:        IRQ       Thr
      count:       77        77
      max:          7         7
      """;

  private static final String BENCHMARK =
      """
      2026-01-05T09:28:23+00:00
      Run on (2 X 2245.79 MHz CPU s)
      Load Average: 1.68, 0.50, 0.17
      name,iterations,real_time,cpu_time,time_unit,bytes_per_second,items_per_second,label,error_occurred,error_message
      "A",1,6.5,3,us,,,,,
      "A",1,3.5,2,us,,,,,
      "A_mean",2,5,2.5,us,,,,,
      "A_slowest",2,6.5,3,us,,,,,
      "B",,,,,,,,true,"no"
      "C",500,7,7,ns,,,,,
      """;

  private static final String PERCENTILES =
      """
             Value     Percentile TotalCount 1/(1-Percentile)

             1.000 0.000000000000          1           1.00
             2.000 0.500000000000          5           2.00
             2.000 0.550000000000          5           2.22
             9.000 1.000000000000         10
      #[Mean    =        4.050, StdDeviation   =        0.323]
      """;

  private TaskSetSpec set(String text, String kind, String keys) {
    file("m.txt", text);
    TaskSetSpec set =
        read("unit: ms\ntasks: [{period: 5000, execution: {" + kind + ": m.txt" + keys + "}}]");
    assertThat(analysed(read(write("yaml", set)))).as("converted").isEqualTo(analysed(set));
    return set;
  }

  private TaskSetSpec assertSamples(String text, String keys, Unit unit, Double... times) {
    TaskSetSpec set = set(text, "samples", keys);
    var samples = (DistributionSpec.Samples) set.tasks().get(0).execution();
    assertThat(values(samples.trace())).containsExactly(times);
    assertThat(samples.unit()).contains(unit);
    return set;
  }

  private void assertHistogram(String text, String keys, double least, double mean, double most) {
    assertThat(work(set(text, "histogram", keys), 0))
        .containsExactly(new double[] {least, mean, most}, within(mean * 1e-9));
  }

  private void assertFails(String text, String kind, String keys, String... causes) {
    assertThatThrownBy(() -> set(text, kind, keys))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(causes);
  }

  private static List<String> unmodelled(TaskSetSpec set) {
    return set.tasks().get(0).unmodelled();
  }

  @Test
  void cyclictestsThreadsAreNotPooledUnasked() {
    assertFails(VERBOSE, "samples", ", column: 3", "2 threads", "'series:'", "'0', '1'");
    assertFails(VERBOSE, "samples", ", series: 2", "none of the file's threads is '2'");
    assertFails(VERBOSE, "samples", ", series: 0, column: 2", "holds no samples");
    assertFails(VERBOSE + "       0:   ", "samples", ", series: 0", "m.txt:8");
    assertFails(VERBOSE, "histogram", "", "'samples:'");
    assertSamples(VERBOSE, ", series: 1", Unit.US, 759.0, 118.0);
    assertSamples(VERBOSE + BINS, ", series: 0, skip: 1, unit: ns", Unit.NS, 71.0);
    assertSamples(VERBOSE, ", series: '*'", Unit.US, 128.0, 759.0, 71.0, 118.0);
  }

  @Test
  void cyclictestsHistogramMayFollowItsStatusLines() {
    for (String text : List.of(BINS, STATUS.repeat(900) + "\033[2B" + BINS, VERBOSE + BINS)) {
      assertHistogram(text, ", series: 1", 0.002, (8 * 0.002 + 2 * 0.952) / 10, 0.952);
      assertFails(text, "histogram", "", "2 threads");
    }
    assertHistogram(BINS, ", series: '*'", 0.001, (3 + 26 + 2 * 952) / 18e3, 0.952);
    assertFails(STATUS, "histogram", "", "only cyclictest's summary");
    assertFails(BINS + BINS, "histogram", ", series: 1", "a second histogram");
    assertThat(
            unmodelled(set(BINS.substring(0, BINS.indexOf("# Total")), "histogram", ", column: 3")))
        .singleElement()
        .asString()
        .contains("footer is missing");
  }

  @Test
  void cyclictestsJsonHasItsOverflowsAmongTheCycles() {
    String json =
        """
        {"resolution_in_ns": 0, "thread": {
          "0": {"histogram": {"2": 9}, "cycles": 10, "max": 142},
          "1": {"histogram": { }, "cycles": 3, "max": 700}}}
        """;
    assertFails(json, "histogram", "", "2 threads");
    assertHistogram(json, ", series: 0", 0.002, 0.016, 0.142);
    assertHistogram(json.replace("ns\": 0", "ns\": 1"), ", series: 1", 7e-4, 7e-4, 7e-4);
    assertFails(json, "histogram", ", series: 0, unit: ns", "are in us, not in ns");
  }

  @Test
  void rtlasOverflowsCountAtTheLargestLatency() {
    assertHistogram(TIMERLAT, ", column: Thr-000", 0.02, 0.318, 3);
    assertHistogram(
        TIMERLAT.replace("microseconds (us)", "nanoseconds (ns)"),
        ", series: Thr-000",
        2e-5,
        318e-6,
        3e-3);
    assertHistogram(TIMERLAT.substring(TIMERLAT.indexOf("1  ")), ", column: 3", 0.02, 0.318, 3);
    assertFails(TIMERLAT, "histogram", "", "'IRQ-000', 'Thr-000'");
    assertFails(TIMERLAT, "samples", "", "'histogram:'");
    assertFails(
        TIMERLAT.substring(0, TIMERLAT.indexOf("count")),
        "histogram",
        ", column: 3",
        "their size is not given");
  }

  @Test
  void rtlasWideBinsCountAtTheirUpperEnd() {
    String bins = "\n0 3\n10 1\nover: 0\ncount: 4\n";
    assertHistogram("Index Thr-001" + bins + "min: 4\nmax: 13", "", 0.009, 0.010, 0.013);
    assertHistogram("Index CPU-001" + bins + "min: 0\nmax: 10", "", 0.009, 0.0115, 0.019);
  }

  @Test
  void hyperfineWritesSeconds() {
    String json =
        """
        {"results": [{"command": "true", "mean": 9, "times": [0.25, 0.5], "exit_codes": [0, 0]},
                     {"command": "sleep 1", "times": [1.5], "exit_codes": [null]}]}
        """;
    assertFails(json, "samples", "", "2 commands", "'true', 'sleep 1'");
    assertSamples(json, ", series: 'true'", Unit.S, 0.25, 0.5);
    assertThat(effects(assertSamples(json, ", series: 2", Unit.S, 1.5), "failed"))
        .isEqualTo("understates");

    String csv = "command,mean,stddev,median,user,system,min,max\nrun,0.5,0.1,0.5,0,0,0.25,0.75\n";
    assertFails(csv, "samples", "", "--export-json");
    assertThat(unmodelled(assertSamples(csv, ", column: max", Unit.S, 0.75))).isEmpty();
    assertThat(unmodelled(assertSamples(csv, ", column: mean", Unit.S, 0.5))).hasSize(1);
  }

  @Test
  void googleBenchmarksStatisticsAreNoSamples() {
    assertFails(BENCHMARK, "samples", "", "3 benchmarks", "'A', 'B', 'C'");
    assertThat(unmodelled(assertSamples(BENCHMARK, ", series: A", Unit.US, 6.5, 3.5))).isEmpty();
    assertSamples(BENCHMARK, ", series: A, column: cpu_time, unit: ns", Unit.NS, 3000.0, 2000.0);
    assertFails(BENCHMARK, "samples", ", series: B", "m.txt:9", "failed");
    assertFails(BENCHMARK, "samples", ", series: A, column: iterations", "holds no times");
    String json =
        """
        {"context": {}, "benchmarks": [
          {"name": "A", "run_type": "iteration", "iterations": 1, "real_time": 9.5e+00, "time_unit": "us"},
          {"name": "A_p", "run_type": "aggregate", "iterations": 1, "real_time": 1, "time_unit": "us"}]}
        """;
    assertSamples(json, "", Unit.US, 9.5);
    assertFails(
        json.replace("\"iteration\"", "\"aggregate\""), "samples", "", "no single repetitions");
  }

  @Test
  void meansOfManyIterationsAreADoubtAboutTheirTask() {
    file("m.txt", BENCHMARK);
    TaskSetSpec set =
        read(
            """
            unit: ms
            tasks:
              - {period: 1, core: 0, execution: {samples: m.txt, series: C}}
              - {period: 1, core: 0, execution: 0.5}
              - {period: 1, core: 1, execution: 0.5}
            """);
    assertThat(set.tasks()).extracting(task -> task.unmodelled().size()).containsExactly(1, 0, 0);
  }

  @Test
  void hdrHistogramsCountsAreCumulative() {
    double mean = (1 + 4 * 2 + 5 * 9) / 10.0;
    assertHistogram(PERCENTILES, ", column: TotalCount", 1, mean, 9);
    assertHistogram(
"""
"Value","Percentile","TotalCount","1/(1-Percentile)"
1.00,0.0,1,1.00
3.00,1.0,2,Infinity
""",
        "",
        1,
        2,
        3);
    assertFails(PERCENTILES + PERCENTILES, "histogram", "", "2 tables");
    assertHistogram(
        PERCENTILES + "----\nRequests/sec: 9\n" + PERCENTILES, ", series: 2", 1, mean, 9);
    assertFails(
        PERCENTILES.substring(0, PERCENTILES.indexOf("9.000")),
        "histogram",
        "",
        "longest times are missing");
  }

  @Test
  void performanceTestsIdleSecondsAreNoSamples() {
    String log =
        """
        Experiment id: 5
        Publishing rate: 1000
        ---EXPERIMENT-START---
        T_experiment,\treceived,\tlatency_min (ms),\tlatency_max (ms),\tlatency_mean (ms),\t
        1.000,\t\t0,\t\tinf,\t\t-inf,\t\t0,\t\t
        2.000,\t\t999,\t\t0.02,\t\t0.75,\t\t0.05,\t\t
        3.000,\t\t1000,\t\t0.02,\t\t1.5e-01,\t\t0.04,\t\t
        Maximum runtime reached. Exiting.
        """;
    assertThat(unmodelled(assertSamples(log, "", Unit.MS, 0.75, 0.15))).isEmpty();
    assertThat(unmodelled(assertSamples(log, ", column: latency_mean", Unit.MS, 0.05, 0.04)))
        .hasSize(1);
    assertFails(log, "samples", ", column: received", "holds no latencies");
  }

  @Test
  void aPlainTablesSeriesIsChosenByItsLabel() {
    String text = "task,time_us\na,5\nb,9\na,6\n";
    assertSamples(text, ", series: a", Unit.US, 5.0, 6.0);
    assertFails("time_us\n5\n", "samples", ", series: a", "no series to choose");
    file("m.txt", text);
    assertThat(work(read("period (us),trace,trace series\n100,m.txt,b\n"), 0))
        .containsExactly(9, 9, 9);
  }
}
