package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.InputException;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TraceFile;

class TraceTest extends FormatTestBase {
  private static final String CYCLICTEST =
      """
      # Histogram
      000001 000003\t000000\t000003
      000002 000005\t000008\t000013
      # Total: 000000008 000000008 000000016
      # Max Latencies: 00002 00950 00950
      # Histogram Overflows: 00000 00002 00002
      """;

  private final List<String> warnings = new ArrayList<>();

  private DistributionSpec.Samples samples(String text, String column, ReadOptions options) {
    TraceFile file = TraceFile.of(file("trace.csv", text.translateEscapes()));
    return TraceFiles.read(column == null ? file : file.withColumn(column), options, warnings::add);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "1.5\\n20\\n3 ! !",
        "time\\r\\n1.5\\r\\n\\r\\n20\\r\\n3\\r\\n ! !",
        "Execution time (µs)\\n 1.50e+00\\n 2.0e+01\\n3 ! ! US",
        "elapsed,index\\nus,\\n1.5,0\\n20,1\\n3,2 ! ! US",
        "Trial 7\\n\"\"\\ntime_ms\\n1.5\\n20\\n3 ! ! MS",
        "0,1.5\\n1,20\\n2,3 ! !",
        ",0\\n0,1.5\\n1,20\\n2,3 ! !",
        ",name,elapsed_ms\\n7,a,1.5\\n3,\"b,c\",20\\n9,d,3 ! ! MS",
        "Run 5 of 2024\\n\\nstart;Time [ns]\\n7;1,5\\n;\\n8;20\\n9;3 ! time ! NS",
        "time\\n1,5\\n20\\n3,0 ! !",
        "\"1,5\"\\n\"20,0\"\\n\"3,0\" ! !",
        "time,unit\\n1.5,ms\\n20000,us\\n3,ms ! ! MS",
        "1.5,ms\\n20,ms\\n3,ms ! ! MS",
        "'# Time unit is microseconds (us)\\n1.5\\n20\\n3' ! ! US",
        "1.5\\n20\\n3\\n# units: ns ! ! NS",
        "All times in ms\\ntime\\n1.5\\n20\\n3 ! ! MS",
        "'# period: 5 ms, ended in 3 s\\n1.5\\n20\\n3' ! !",
        "'# runtime (s): 30\\n# 3 value(s)\\nt\\n1.5\\n20\\n3' ! !",
        "gap (ms),cost\\n7,1.5\\n9,20\\n7,3 ! cost !",
        "latency_us_peak\\n1.5\\n20\\n3 ! ! US",
        "n,\\tlatency (ms),\\tlost\\n1,\\t\\t1.5,\\t0\\n2,\\t20,\\t0\\n3,\\t3,\\t0 ! 2 ! MS",
        "thread,t\\n4,1.5\\n4,20\\n4,3 ! !",
        "mode,t\\nmax,1.5\\nmax,20\\nmax,3 ! !",
        "1.5 ms\\n20000us\\n3 ms ! ! MS",
        "a\\tb\\n5\\t1.5\\n9\\t20\\n7\\t3 ! 2 !",
        "0:  0:  1.5\\n0:  1:  20\\n0:  2:  3 ! 3 !",
        "'# Policy\\n#idx perf run period slack\\n0 9 1.5 30 1\\n0 9 20 30 2\\n0 9 3 30 2' ! ! US"
      })
  void readsTracesAsToolsWriteThem(String text, String column, Unit unit) {
    DistributionSpec.Samples samples = samples(text, column, ReadOptions.DEFAULT);
    assertThat(values(samples.trace())).containsExactly(1.5, 20.0, 3.0);
    assertThat(samples.unit()).isEqualTo(Optional.ofNullable(unit));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLoneColumnNamedLikeAnIndexIsNotReadInSilence() {
    samples("index\\n0\\n1\\n2", null, ReadOptions.DEFAULT);
    assertThat(warnings).singleElement().asString().contains("may number the rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "t\\n1\\n\\nabc\\n2 ! ! :4: 'abc' is not a number",
        "t\\nNaN\\n1\\n2 ! ! :2: 'NaN'",
        "t\\nabout 5\\n1\\n2 ! ! :2: 'about 5'",
        "t,unit\\n1,ms\\n2,kg ! ! :3: unknown unit 'kg'",
        "t,unit\\n1,ms\\n2, ! ! :3: the row's unit is missing",
        "time (min)\\n1\\n2 ! ! no known unit of time",
        "# unit: ms\\n1\\n# unit: us\\n2 ! ! :3: the file names both ms and us",
        "size,time\\n64,1.5min\\n32,2min ! ! no column seems to hold times",
        "thread,t\\n0,5\\n1,9\\n0,6 ! t ! --series: '0', '1'",
        "name,t\\na,5\\nb,9\\na,6 ! ! --series: 'a', 'b'",
        "t\\n1x2\\n1\\n2 ! ! :2: '1x2'",
        "1\\n#N/A\\n2 ! ! :2: '#N/A'",
        "t\\n1\\n\"\"\\n2 ! ! :3: a cell is empty",
        ",t\\n0,\\n1,5\\n2,6 ! ! :2: a cell is empty",
        "1\\n-2\\n3 ! ! :2: the time -2 is negative",
        "1\\n1e999\\n3 ! ! :2:",
        "a,b\\n5,1\\n7,2,5\\n9,3 ! b ! :3: the row",
        "1.5\\n2,25\\n3.5 ! ! :2:",
        "12,5\\n17,25\\n11,5 ! ! --decimal-mark",
        "t\\n1,250\\n2,500 ! ! --decimal-mark",
        "a,b\\n5,1\\n9,2 ! ! --column: a, b",
        "a,elapsed\\n5,1\\n9,2 ! elapse ! did you mean 'elapsed'?",
        "5 1\\n9 2 ! 3 ! from 1 to 2",
        "only words ! ! no numbers"
      })
  void neverSkipsOrGuesses(String text, String column, String cause) {
    assertThatThrownBy(() -> samples(text, column, ReadOptions.DEFAULT))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("trace.csv", cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "index,t\n0,1.5\n1,20\n2,3\nTotal,24.5",
        "run,t\n1,1.5\n2,20\n3,3\nmean,8.2\nStd. dev.,10\np99,20\n50%,3\nMax:,20",
        "file,t\na,1.5\nb,20\nc,3\nAverage,8.2",
        "1 1.5\n2 20\n3 3\nmin: 1.5\nmax: 20"
      })
  void summaryRowsAreNoSamples(String text) {
    assertThat(values(samples(text, null, ReadOptions.DEFAULT).trace()))
        .containsExactly(1.5, 20.0, 3.0);
    assertThat(warnings).singleElement().asString().contains("sum up the others");
  }

  @Test
  void aLabelThatMayBeAModeOrASummaryIsNamed() {
    assertThat(samples("mode,t\nlow,5\nmax,9\nmax,7", null, ReadOptions.DEFAULT).trace().length())
        .isEqualTo(3);
    assertThat(warnings).singleElement().asString().contains("'max' count as samples");
  }

  @Test
  void aColumnThatOnlyRisesIsNotReadInSilence() {
    samples(
        IntStream.range(1, 20).mapToObj(i -> i * i + "\n").collect(Collectors.joining()),
        null,
        ReadOptions.DEFAULT);
    assertThat(warnings).singleElement().asString().contains("only rises");
  }

  @Test
  void theOptionSettlesAComma() {
    String text = "t\n1,250\n2,500";
    assertThat(values(samples(text, null, ReadOptions.DEFAULT.withDecimalMark(',')).trace()))
        .containsExactly(1.25, 2.5);
    assertThat(values(samples(text, null, ReadOptions.DEFAULT.withDecimalMark('.')).trace()))
        .containsExactly(1250.0, 2500.0);
  }

  @Test
  void aLongTraceKeepsItsOrderAfterTheSkippedSamples() {
    String text =
        IntStream.range(0, 70_000).mapToObj(i -> i + "\r\n").collect(Collectors.joining());
    Trace trace =
        TraceFiles.read(
                TraceFile.of(file("long", text)).withSkip(2), ReadOptions.DEFAULT, warnings::add)
            .trace();
    assertThat(values(trace))
        .isEqualTo(IntStream.range(2, 70_000).asDoubleStream().boxed().toList());
  }

  private TaskSetSpec histogram(String text, String keys) {
    file("h.log", text);
    return read("unit: us\ntasks: [{period: 5000, execution: {histogram: h.log" + keys + "}}]");
  }

  @Test
  void samplesBeyondTheLastBinCountAtTheLargestLatency() {
    TaskSetSpec set = histogram(CYCLICTEST, ", column: 3");
    assertThat(work(set, 0))
        .containsExactly(new double[] {2, (8 * 2 + 2 * 950) / 10.0, 950}, within(1e-9));
    assertThat(effects(set, "beyond the last bin")).isEqualTo("overstates");
    assertThat(work(histogram(CYCLICTEST, ", column: 2"), 0)).containsExactly(1, 13 / 8.0, 2);
    assertThatThrownBy(() -> histogram(CYCLICTEST, "")).hasMessageContaining("'column:'");
    assertThatThrownBy(() -> samples(CYCLICTEST, "2", ReadOptions.DEFAULT))
        .hasMessageContaining("'histogram:'");
  }

  @Test
  void readsProbabilitiesAndBins() {
    assertThat(work(histogram(" 1.0e+01 7.49999999e-01\n 5.0e+01 2.5e-01\n", ""), 0))
        .containsExactly(new double[] {10, 20, 50}, within(1e-6));
    assertThat(work(histogram("lower,upper,count\n0,10,3\n10,50,1\n", ""), 0))
        .containsExactly(10, 20, 50);
    for (String same :
        List.of(
            "percentile,value\n75,10\n100,50",
            "t,cumulative\n10,3\n50,4",
            "t,p\n10,75%\n50,25%",
            "lower,count\n0,3\n10,0\n20,0\n30,0\n40,1")) {
      assertThat(work(histogram(same, ""), 0)).as(same).containsExactly(10, 20, 50);
    }
    assertThatThrownBy(() -> histogram("value,count\n,9\n20,3\n50,1", ""))
        .hasMessageContaining(":2: a cell is empty");
    assertThatThrownBy(() -> histogram("value,percentile\n10,50\n20,99", ""))
        .hasMessageContaining("the longest times are missing");
    assertThatThrownBy(() -> histogram("10 0.5\n50 0.4\n", ""))
        .hasMessageContaining("add up to 0.9");
  }

  @Test
  void aCumulativeBinCountsAtItsUpperEdgeToo() {
    assertThat(work(histogram("lower,cumulative\n0,3\n10,3\n20,4", ""), 0))
        .containsExactly(10, (3 * 10 + 30) / 4.0, 30);
  }

  @Test
  void aBareTimeAfterOneWithAUnitDrawsAWarning() {
    assertThat(samples("1.5 s\\n900\\n800", null, ReadOptions.DEFAULT).trace().at(1))
        .isEqualTo(900);
    assertThat(warnings).singleElement().asString().contains("without a unit are read in s");
  }

  @Test
  void wholePercentagesAreNoCounts() {
    for (String name : List.of("cumulative (%)", "cum %", "cumulative_percent")) {
      assertThatThrownBy(() -> histogram("t," + name + "\n10,50\n20,99", ""))
          .hasMessageContaining("the longest times are missing");
    }
    String start = "t,probability (%)\n10,50\n20,";
    assertThat(HeldBack.of(histogram(start + 49, "").tasks().get(0))).isEqualTo(HeldBack.MET);
    assertThat(HeldBack.of(histogram(start + 50, "").tasks().get(0))).isEqualTo(HeldBack.NONE);
  }
}
