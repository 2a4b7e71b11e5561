package org.stochrt.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigDecimal;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Step;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.api.spec.TraceFile;

/** What a scheduler trace holds beside plain periodic jobs, and what is wrong with some. */
class SchedulerTraceTest extends FormatTestBase {
  private static final int JOBS = 40;
  private static final long PERIOD = 10_000;

  private final TreeMap<Long, String> lines = new TreeMap<>();

  private void event(long micros, int cpu, String text) {
    lines.merge(
        micros,
        " x-1 [00" + cpu + "] " + BigDecimal.valueOf(5_000_000 + micros, 6) + ": " + text + "\n",
        String::concat);
  }

  /** Adds a wake-up and one turn on a CPU. A thread is written as {@code name pid priority}. */
  private void turn(String thread, int cpu, long from, long length, String state) {
    String own = thread.replaceFirst("(\\S*) (\\S+) (\\S+)", "$1:$2 [$3]");
    event(from, cpu, "sched_wakeup: " + own + " CPU:00" + cpu);
    event(from, cpu, "sched_switch: swapper:0 [120] R ==> " + own);
    event(from + length, cpu, "sched_switch: " + own + " " + state + " ==> swapper:0 [120]");
  }

  /** Job n takes 1000 + n microseconds. */
  private void periodic(String thread, int cpu, long offset) {
    for (int job = 0; job < JOBS; job++) {
      turn(thread, cpu, offset + job * PERIOD, 1000 + job, "S");
    }
  }

  private String text() {
    return String.join("", lines.values());
  }

  private TaskSetSpec read(ReadOptions options) {
    return TaskSetFiles.read(file("trace.txt", text()), options);
  }

  private static Trace executions(TaskSetSpec set) {
    return ((DistributionSpec.Samples) set.tasks().get(0).execution()).trace();
  }

  @Test
  void threadsOfOneNameAreToldApartByPid() {
    periodic("loop 7 20", 0, 0);
    periodic("loop 8 30", 1, 0);
    periodic("shell 9 120", 1, 5000);
    assertThat(read(text()).tasks()).extracting(TaskSpec::name).containsExactly("loop-7", "loop-8");
    assertThat(read(ReadOptions.DEFAULT.withThreads(List.of("8", "shell"))).tasks())
        .extracting(TaskSpec::name, HeldBack::of)
        .containsExactly(tuple("loop", HeldBack.NONE), tuple("shell", HeldBack.BOTH));
  }

  @ParameterizedTest
  @CsvSource({"10, 0, MET", "10, 1, NONE", "30, 0, NONE"})
  void aHigherThreadThatIsLeftOutIsUnmodelled(int priority, int cpu, HeldBack held) {
    periodic("loop 7 20", 0, 0);
    periodic("rival 8 " + priority, cpu, 5000);
    TaskSpec task = read(ReadOptions.DEFAULT.withThreads(List.of("loop"))).tasks().get(0);
    assertThat(HeldBack.by(task, "rival")).isEqualTo(held);
  }

  @ParameterizedTest
  @CsvSource({"S, 1", "S, 3", "D, 1", "S, 40"})
  void aWaitInMidJobIsAStep(String state, int every) {
    for (int job = 0; job < JOBS; job++) {
      boolean waits = job % every == 20 % every;
      turn("loop 7 20", 0, job * PERIOD, waits ? 600 : 1000, waits ? state : "S");
      if (waits) {
        turn("loop 7 20", 0, job * PERIOD + 2000 + job * 7919 % 3001, 400, "S");
      }
    }
    TaskSetSpec set = read(text());
    assertThat(time(set.tasks().get(0).period())).isEqualTo("10000");
    assertThat(times(set, Step.Kind.RUN)).containsAnyOf(400.0).isSubsetOf(400.0, 600.0, 1000.0);
    assertThat(times(set, Step.Kind.WAIT)).contains(1400.0 + 20 * 7919 % 3001);
    assertThat(HeldBack.of(set.tasks().get(0))).isEqualTo(HeldBack.NONE);
  }

  /** Returns the samples in the first task's steps of one kind. */
  private static List<Double> times(TaskSetSpec set, Step.Kind kind) {
    return set.tasks()
        .get(0)
        .steps()
        .orElseThrow()
        .all()
        .filter(step -> step.kind() == kind)
        .flatMap(
            step -> values(((DistributionSpec.Samples) step.time().orElseThrow()).trace()).stream())
        .toList();
  }

  /**
   * The holder runs for 300 of its 800 microseconds at the priority of the thread that it blocks.
   */
  @Test
  void timeAtALentPriorityIsTheLendersWork() {
    for (long start = 0; start < JOBS * PERIOD; start += PERIOD) {
      event(start, 0, "sched_wakeup: low:8 [30] CPU:000");
      event(start, 0, "sched_switch: swapper:0 [120] R ==> low:8 [30]");
      lines.put(
          start + 199,
          " low-8 [000] d.h2. "
              + BigDecimal.valueOf(5_000_199 + start, 6)
              + ": sched_waking: top:7 [20] CPU:000\n");
      event(start + 200, 0, "sched_switch: low:8 [30] R ==> top:7 [20]");
      event(start + 300, 0, "sched_switch: top:7 [20] S ==> low:8 [20]");
      lines.put(
          start + 600,
          " low-8 [000] d..2. "
              + BigDecimal.valueOf(5_000_600 + start, 6)
              + ": sched_waking: top:7 [20] CPU:000\n");
      event(start + 600, 0, "sched_switch: low:8 [30] R ==> top:7 [20]");
      event(start + 700, 0, "sched_switch: top:7 [20] S ==> low:8 [30]");
      event(start + 1000, 0, "sched_switch: low:8 [30] S ==> swapper:0 [120]");
    }
    TaskSetSpec set = read(text());
    assertThat(set.tasks()).extracting(TaskSpec::name).containsExactly("top", "low");
    assertThat(set.tasks())
        .allSatisfy(
            task ->
                assertThat(values(((DistributionSpec.Samples) task.execution()).trace()))
                    .containsOnly(500.0));
    assertThat(set.doubts()).isEmpty();
  }

  /** The machine stalls between one call and its sleep, until after the next release. */
  @Test
  void aStallInTheCallMakesNoEarlierJobLate() {
    for (int job = 0; job < JOBS; job++) {
      long start = job * PERIOD + (job == 21 ? 2000 : 0);
      lines.put(
          start + 999,
          " loop-7 [000] "
              + BigDecimal.valueOf(5_000_999 + start, 6)
              + ": sys_clock_nanosleep(flags: 1)\n");
      turn("loop 7 20", 0, start, job == 20 ? PERIOD + 1990 : 1000, "S");
    }
    assertThat(values(read(text()).tasks().get(0).observed().orElseThrow().trace()))
        .hasSize(JOBS - 1)
        .containsOnly(999.0, 2999.0);
  }

  /** It wakes in 40 of the 60 periods that the trace lasts, and the first shows no whole job. */
  @Test
  void aThreadThatHangsIsLateUntilTheEnd() {
    periodic("loop 7 20", 0, 0);
    event(60 * PERIOD + 100, 1, "cpu_idle: state=1");
    TaskSpec task = read(text()).tasks().get(0);
    assertThat(values(task.observed().orElseThrow().trace()).stream().filter(time -> time > PERIOD))
        .hasSize(20);
    assertThat(HeldBack.by(task, "last job")).isEqualTo(HeldBack.MET);
  }

  @Test
  void migrationSharesTheCoresAndAChangeOfPriorityIsNamed() {
    for (int job = 0; job < JOBS; job++) {
      turn("loop 7 " + (job == 9 ? 5 : 20), job % 2, job * PERIOD, 1000, "S");
    }
    TaskSetSpec set = read(text());
    assertThat(set.cores()).isEqualTo(2);
    assertThat(set.tasks().get(0).priority()).hasValue(79);
    assertThat(HeldBack.by(set.tasks().get(0), "priority")).isEqualTo(HeldBack.BOTH);
  }

  @Test
  void aThreadThatNeverSleepsAgainMeetsNoLimit() {
    periodic("loop 7 20", 0, 0);
    turn("loop 7 20", 0, JOBS * PERIOD, 9 * PERIOD, "R");
    assertThat(HeldBack.by(read(text()).tasks().get(0), "last job")).isEqualTo(HeldBack.MET);
  }

  /** No whole job takes longer than 1039 microseconds from its release. */
  @ParameterizedTest
  @CsvSource({"hog:8 [10], 90000, MET", "loop:7 [20], 90000, MET", "hog:8 [10], 1000, NONE"})
  void aJobThatOutlastsTheTraceMeetsNoLimit(String running, long rest, HeldBack held) {
    periodic("loop 7 20", 0, 0);
    event(JOBS * PERIOD, 0, "sched_wakeup: loop:7 [20] CPU:000");
    event(JOBS * PERIOD, 0, "sched_switch: swapper:0 [120] R ==> " + running);
    event(JOBS * PERIOD + rest, 1, "cpu_idle: state=1");
    List<TaskSpec> tasks = read(text()).tasks();
    assertThat(HeldBack.by(tasks.get(tasks.size() - 1), "last job")).isEqualTo(held);
    assertThat(HeldBack.by(tasks.get(0), "finishes no job"))
        .isEqualTo(running.startsWith("hog") && rest > PERIOD ? HeldBack.BOTH : HeldBack.NONE);
  }

  @Test
  void optionsStateWhatTheTraceLacks() {
    periodic("video 7 -1", 0, 0);
    assertThat(HeldBack.by(read(text()).tasks().get(0), "reservation")).isEqualTo(HeldBack.BOTH);
    Time budget = Time.parse("2ms");
    Time period = Time.parse("10ms");
    TaskSpec task =
        read(ReadOptions.DEFAULT.withReservation("video", budget, period).withDeadline("7", budget))
            .tasks()
            .get(0);
    assertThat(task.reservation()).contains(new TaskSpec.Server(budget, period));
    assertThat(task.deadline()).contains(budget);
    assertThat(HeldBack.of(task)).isEqualTo(HeldBack.NONE);
    assertThatThrownBy(() -> read(ReadOptions.DEFAULT.withDeadline("vidoe", budget)))
        .hasMessageContainingAll("--deadline", "video");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CPU:0 [LOST 9 EVENTS]",
        "CPU:0 [9 EVENTS DROPPED]",
        "CPU:0 [EVENTS DROPPED]",
        " x 1 [000] 5.130400: PERF_RECORD_LOST lost 9",
        " x-1 [000] 5.130400: sched_switch: prev_comm=loop prev_p"
      })
  void noJobSpansAGap(String mark) {
    periodic("loop 7 20", 0, 0);
    lines.subMap(10 * PERIOD + 1, 13 * PERIOD + 1).clear();
    lines.put(13 * PERIOD, mark + "\n");
    TaskSetSpec set = read(text());
    assertThat(executions(set).runs()).hasSize(2);
    assertThat(values(executions(set)))
        .isSorted()
        .contains(1009.0, 1015.0)
        .doesNotContain(1010.0, 1013.0)
        .allMatch(time -> time < 1000 + JOBS);
    assertThat(set.tasks().get(0).unmodelled())
        .anyMatch(clause -> clause.matches(".*(lost|damaged).*"));
  }

  /** The thread also sleeps in mid-job, so only the calls tell where its jobs end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "loop-7 [000] d..2. SECONDS: | sys_enter: NR 230 (1, 1, 7ffd10, 0, 0, 0) | S",
        "loop-7 [000] SECONDS: | sys_enter: NR 115 (1, 1, ffffd10, 0, 0, 0) | 0x1",
        "loop-7 [000] SECONDS: | sys_enter: id=407 args=ARRAY[01, 00] | 1",
        "loop-7     0d..2. SECONDS: | sys_clock_nanosleep(which_clock: 1) | S",
        "loop-7     0..... MICROSus+: | sys_clock_nanosleep(which_clock: 1) | S",
        "loop-7     0dNh3  MICROSus : | sys_clock_nanosleep(which_clock: 1) | S",
        "loop-7 [000] ..... 17000000MICROS000: | sys_clock_nanosleep(which_clock: 1) | S",
        "loop 2 [000] SECONDS: | raw_syscalls:sys_enter: NR 230 (1, 1, 7ffd10, 0, 0, 0) | S"
      })
  void everySpellingGivesTheSameJobs(String lead, String call, String state) {
    var text = new StringBuilder();
    BiConsumer<Long, String> line =
        (micros, event) ->
            text.append(
                lead.replace("SECONDS", BigDecimal.valueOf(micros, 6).toString())
                        .replace("MICROS", Long.toString(micros))
                    + " "
                    + event
                    + "\n");
    String switched =
        "sched_switch: prev_comm=%s prev_prio=%s prev_state=%s ==> next_comm=%s next_prio=%s";
    for (long job = 0, start = 10_000_000; job < JOBS; job++, start += PERIOD) {
      for (long from : new long[] {start, start + 2000}) {
        line.accept(from, "sched_wakeup: comm=loop pid=7 prio=20");
        line.accept(from, switched.formatted("idle prev_pid=0", 120, "R", "loop next_pid=7", 20));
        // On arm64 this is mlockall.
        line.accept(from + 100, "sys_enter: NR 230 (3, 7ffd10, 0, 0, 0, 0)");
        if (from > start) {
          line.accept(from + 500 + job, call);
        }
        line.accept(
            from + 500 + (from > start ? job : 0),
            switched.formatted("loop prev_pid=7", 20, state, "idle next_pid=0", 120));
      }
    }
    TaskSetSpec set = read(text.toString());
    assertThat(time(set.tasks().get(0).period())).isEqualTo("10000");
    assertThat(times(set, Step.Kind.RUN)).hasSize(2 * (JOBS - 1)).contains(500.0, 501.0, 502.0);
    assertThat(times(set, Step.Kind.WAIT)).containsOnly(1500.0);
  }

  @Test
  void aCutLineIsLeftOutInAnyEncoding() {
    periodic("loop 7 20", 0, 0);
    String cut = text().substring(0, text().length() - 2).replace("\n", "\r\n");
    TaskSetSpec set = TaskSetFiles.read(file("trace.txt", cut.getBytes(UTF_16)));
    assertThat(executions(set).length()).isEqualTo(JOBS - 2);
    assertThat(set.assumptions()).singleElement().asString().contains("cut off");
  }

  @Test
  void oneThreadIsAFileOfSamples() {
    periodic("loop 7 20", 0, 0);
    periodic("rival 8 30", 1, 0);
    TraceFile file = TraceFile.of(file("trace.txt", text()));
    assertThat(
            values(TraceFiles.read(file.withSeries("loop"), ReadOptions.DEFAULT, w -> {}).trace()))
        .startsWith(1001.0, 1002.0)
        .hasSize(JOBS - 1);
    assertThatThrownBy(() -> TraceFiles.read(file, ReadOptions.DEFAULT, w -> {}))
        .hasMessageContainingAll("--thread", "'loop'", "'rival'");
  }

  @Test
  void samplesOfAThreadNameWhatTheyLeaveOut() {
    String set = "tasks: [{period: 10ms, execution: {samples: trace.txt, series: loop}}]";
    periodic("loop 7 20", 0, 0);
    file("trace.txt", text());
    assertThat(HeldBack.of(read(set).tasks().get(0))).isEqualTo(HeldBack.NONE);

    lines.remove(10 * PERIOD + 1010);
    turn("loop 7 20", 0, JOBS * PERIOD, 9 * PERIOD, "R");
    file("trace.txt", text());
    assertThat(HeldBack.by(read(set).tasks().get(0), "last job")).isEqualTo(HeldBack.MET);
    assertThat(effects(read(set), "switches of loop")).isEqualTo("understates");
  }

  @Test
  void anErrorGivesTheCommandOrTheThreads() {
    assertRefused("# tracer: nop\n x-1 [000] 5.000001: cpu_idle: state=1\n", "stochrt record");
    assertRefused("  sh 12  5.000001:   2500 cycles:  ffff81 main\n", "stochrt record");
    periodic("shell 9 120", 1, 0);
    assertRefused(text(), "no real-time thread", "--thread", "'shell'");
    assertRefused(text() + text(), ":121:", "jumps back");
    assertThatThrownBy(
            () ->
                TaskSetFiles.read(
                    file(
                        "t.bin",
                        "\n\006\030\001\120\002\010\003\n\002\030\001".getBytes(ISO_8859_1))))
        .hasMessageContaining("traceconv");
  }
}
