package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.MissRate;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

class TableTest extends FormatTestBase {
  private static final String CLEAN =
      "name,period (µs),wcet (µs),priority\nZündung,1000,2.5,1\nb,2000,30,2\n";

  static Stream<String> savedForms() {
    return Stream.of(
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", "  ,\u00a0"),
        CLEAN.replace(",", ",,").replace("\n", ",\n,,,\n"),
        "sep=;\n" + CLEAN.replace(',', ';').replace('.', ',').replace("2000", "2.000"),
        "Task period and WCET, 2024\n\n" + CLEAN,
        "# " + CLEAN,
        CLEAN.replace(" (µs)", "").replace("priority\n", "priority\n,[µs],[µs],-\n"),
        """
        "Task","PERIOD
        [us]","C (us)","Prio"
        "Zündung","1000","2,5","1"
        "b","2 ms","30","2"
        """,
        """
        | task | T_us | C_us | P |
        |---|---|---|---|
        | Zündung | 1000 | 2.5 | 1 |
        | b | 2000 | 30 | 2 |
        """,
        "task_name period_us executionTime priority\nZündung 1000 2.5 1\nb 2000 30 2\n",
        """
        name,rate (Hz),wcet (us),deadline,offset,priority
        Zündung,1000,2.5,0,-1,1
        b,500,30,,0,2
        """);
  }

  @Test
  void guessesThatCouldOverstateTheMissesAreNamedAndConverted() {
    String backwards = "period,wcet,priority\n10,1,2\n90,1,1\n";
    for (String text :
        List.of(
            "min interarrival,wcet\n10,1\n",
            "name,period,wcet\nAverage,10,1\na,10,1\n",
            "period,wcet,core\n10,1,0-3\n",
            backwards)) {
      assertThat(read(write("yaml", read(text))).tasks().get(0).overstated()).as(text).hasSize(1);
    }
    ReadOptions stated = ReadOptions.DEFAULT.withHighestPriority(HighestPriority.LOWEST_NUMBER);
    assertThat(TaskSetFiles.read(file("t", backwards), stated).tasks())
        .allMatch(task -> task.overstated().isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "max-miss,2e-7/h,h",
    "max-miss,2e-7 per hour,h",
    "max-miss (1/h),2e-7,h",
    "Max misses per hour,2e-7,h",
    "max-miss [/min],2e-7,min",
    "max-miss (per hour),2e-7/d,d"
  })
  void aLimitInTimeMayHaveItsUnitInTheCellOrTheHeader(String column, String cell, String per) {
    assertThat(read("period (ms),wcet," + column + "\n10,1," + cell).tasks().get(0).missRate())
        .contains(new MissRate(2e-7, per));
  }

  @ParameterizedTest
  @CsvSource({"max-miss (ppm),1", "max-miss (per km),1", "max-miss (s),1", "max-miss (ratio),0"})
  void aLimitInAnUnknownUnitIsADoubt(String column, int doubts) {
    assertThat(read("period,bcet,wcet," + column + "\n10,1,1,0.1").tasks().get(0).unmodelled())
        .hasSize(doubts);
  }

  @Test
  void aTitleOrCommentMayStateTheUnit() {
    List<String> expected = analysed(read("period (us),wcet (us)\n1000,20\n"));
    for (String text :
        List.of(
            "All times in us\nperiod,wcet\n1000,20\n",
            "period,\twcet\n1000,\t\t20\n# unit: us\n")) {
      assertThat(analysed(read(text))).as(text).isEqualTo(expected);
    }
  }

  @Test
  void aWordInPlaceOfATimeIsNeverPassedOverInSilence() {
    assertThat(read("name,period,wcet,deadline\na,10,2,n/a\n").assumptions())
        .anyMatch(note -> note.contains("for a, 'n/a'"));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void everySavedFormGivesTheCleanResult(String text) {
    assertThat(analysed(read(text))).isEqualTo(analysed(read(CLEAN)));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void everyEncodingGivesTheCleanResult(Charset charset, boolean marked) {
    TaskSetSpec set =
        TaskSetFiles.read(file("t.csv", ((marked ? "\uFEFF" : "") + CLEAN).getBytes(charset)));
    assertThat(set.tasks().get(0).name()).isEqualTo("Zündung");
    assertThat(set.unit()).contains(Unit.US);
    assertThat(work(set, 0)).containsOnly(2.5);
    assertThat(set.assumptions().toString().contains("--encoding"))
        .isEqualTo(charset.name().equals("windows-1252"));
  }

  @Test
  void theOptionSettlesACodePage() {
    Charset cyrillic = Charset.forName("windows-1251");
    Path path = file("t.csv", "name,period,wcet\nмотор,5,1".getBytes(cyrillic));
    assertThat(
            TaskSetFiles.read(path, ReadOptions.DEFAULT.withEncoding(cyrillic))
                .tasks()
                .get(0)
                .name())
        .isEqualTo("мотор");
  }

  @Test
  void rangesAreUniformAndSaySo() {
    TaskSetSpec set = read(fixture("tasks.csv"));
    assertThat(work(set, 0)).containsExactly(new double[] {0, 1, 2}, within(2e-3));
    assertThat(ticks(set).tasks().get(1).utilization()).isCloseTo(3 / 200.0, within(1e-6));
    assertThat(set.tasks().get(0).jitter().map(FormatTestBase::time)).contains("0.5");
    assertThat(set.assumptions())
        .anyMatch(text -> text.contains("uniform from BCET"))
        .anyMatch(text -> text.contains("inter-arrival"));
  }

  @Test
  void warnsWhenTheLongestPeriodsComeFirst() {
    Path path = file("t.csv", "name,period,wcet,priority\na,10,1,9\nb,20,1,5\nc,50,1,1\n");
    assertThat(TaskSetFiles.read(path).assumptions().toString()).contains("longest periods first");
    ReadOptions highest = ReadOptions.DEFAULT.withHighestPriority(HighestPriority.HIGHEST_NUMBER);
    assertThat(TaskSetFiles.read(path, highest).assumptions().toString())
        .contains("the highest priority")
        .doesNotContain("longest");
  }

  @Test
  void groupsAndUnknownColumnsBlockAVerdict() {
    TaskSetSpec set =
        read("task,wcet,period,component_id,blocking,comment\na,1,9,cam,2,x\nb,1,9,lidar,0,y\n");
    assertThat(set.tasks())
        .extracting(task -> task.core().orElseThrow())
        .containsExactly("cam", "lidar");
    assertThat(set.tasks().get(1).unmodelled().toString())
        .contains("budget", "'blocking'")
        .doesNotContain("comment");
    assertThat(set.assumptions().toString()).contains("'comment'");
  }

  @Test
  void spellingsOfOneCoreStayOneCore() {
    assertThat(ticks(read("period,wcet,core\n5,1,Left\n5,1,LEFT\n5,1,1\n5,1,1.0\n")).cores())
        .hasSize(2);
  }

  @Test
  void aRowMayNameATrace() {
    file("a.csv", "time_us\n500\n1500\n");
    assertThat(work(read("name,period (ms),wcet,trace\na,10,,a.csv\nb,20,2,\n"), 0))
        .containsExactly(0.5, 1, 1.5);
    assertThat(work(read("name,period (ms),execution\na,10,a.csv\n"), 0))
        .containsExactly(0.5, 1, 1.5);
  }

  @Test
  void aGeneratorsLongDecimalsAreRoundedTheSafeWay() {
    TaskSetSpec set = read("period,wcet\n1000,0.30000000000000004\n1000,1.2345671234567891\n");
    assertThat(set.tasks())
        .extracting(task -> time(task.execution()))
        .containsExactly("0.3", "1.234568");
  }

  @Test
  void refusesWhatIsWrongOrAmbiguous() {
    assertRefused(
        "Task ID,Job ID,Arrival min,Cost min,Cost max,Deadline\n1,1,0,1,2,10\n",
        "jobs",
        "no periods");
    assertRefused("name,period,wcet\na,10,1\nb,20,n.a.\n", ":3:", "'wcet'", "not a time");
    assertRefused("name,period,wcet\na,10,1,5\n", ":2:", "4 cells");
    assertRefused(CLEAN + "Total,3000,32.5,3\n", ":4:", "summary");
    assertRefused("name,period,wcet\na,0,1\n", ":2:", "no period");
    assertRefused("name,period,bcet,wcet\na,9,2,1\n", ":2:", "'bcet' is above 'wcet'");
    assertRefused("name,period,wcet,WCET\na,9,2,1\n", "two columns");
    assertRefused("name,period (ms),wcet (cycles)\na,9,2\n", "no known unit");
    assertRefused("name,period (ms),wcet (us),deadline\na,9,2,5\n", "--unit");
    assertRefused("name\tperiod\twcet\na\t1,000\t5\n", "--decimal-mark");
  }

  @ParameterizedTest
  @CsvSource({
    "'', a, a, NONE",
    "'', 1, a, NONE",
    "10, a, a, MET",
    "20, a, '', BOTH",
    "'', b a, a, BOTH",
    "10, 0, '', NONE"
  })
  void aPredecessorIsATrigger(String period, String before, String trigger, HeldBack held) {
    TaskSpec task =
        read("id,name,period,wcet,predecessors\n1,a,10,1,\n2,b,10,1,-\n3,c,"
                + period
                + ",1,"
                + before)
            .tasks()
            .get(2);
    assertThat(task.trigger().orElse("")).isEqualTo(trigger);
    assertThat(HeldBack.of(task)).isEqualTo(held);
  }

  @Test
  void anUnknownTypeOrColumnIsNamed() {
    assertThat(
            effects(read("name,period,wcet,type\na,10,1,Periodic\nb,10,1,bursty"), "'bursty' of b"))
        .isEqualTo("either");
    assertThat(effects(read("name,mit,wcet,type\na,10,1,non-preemptive"), "type"))
        .isEqualTo("either");
    assertThat(effects(read("name,period,wcet,zone\na,10,1,front"), "'zone'")).isEqualTo("either");
    assertThat(effects(read("name,period,wcet\na,10,1\n#2,10,9"), "#")).isEqualTo("understates");
    assertRefused("name,period,Min,Max\na,10,1,2", "call it 'wcet'", "'Min' and 'Max'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ECU",
        "ECU name",
        "Resource",
        "Assigned core",
        "CPU core",
        "Processing element",
        "host_id"
      })
  void aCoreHasManyNames(String heading) {
    assertThat(read("period,wcet," + heading + "\n5,3,front\n10,6,rear").tasks())
        .extracting(task -> task.core().orElseThrow())
        .containsExactly("front", "rear");
  }

  @Test
  void theCoresOfTwoEcusAreApart() {
    assertThat(ticks(read("period,wcet,ECU,core\n5,3,a,0\n5,3,b,0\n5,1,b,0")).cores()).hasSize(2);
  }

  @Test
  void blanksAfterCommasDivideNoHeadingOfSeveralWords() {
    assertThat(analysed(read("Task name, Rate in Hz, WCET in s\nblink, 0.5, 1e-3")))
        .isEqualTo(analysed(read("name,rate (Hz),wcet (s)\nblink,0.5,0.001")));
  }

  @Test
  void aWideTableIsReadOrRefusedForItsWidth() {
    IntFunction<String> table =
        more ->
            "period,wcet"
                + IntStream.range(0, more)
                    .mapToObj(i -> ",figure " + i)
                    .collect(Collectors.joining())
                + "\n10,1";
    assertThat(read(table.apply(1500)).tasks()).hasSize(1);
    assertRefused(table.apply(5000), "2,000 columns");
  }

  @Test
  void aPredecessorMustExistAndFormNoCycle() {
    assertRefused("name,period,wcet,after\na,10,1,\nb,,1,x", ":3:", "'x'");
    assertRefused("name,period,wcet,after\na,,1,b\nb,,1,a", "cycle");
  }
}
