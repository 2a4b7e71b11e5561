package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;

class RtAppTest extends FormatTestBase {
  private static final String TIMER = "'timer': {'ref': 'unique', 'period': 1000}";
  private static final String ABSOLUTE = TIMER.replace("}", ", 'mode': 'absolute'}");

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
    assertThat(set.tasks().get(0).reservation())
        .contains(new TaskSpec.Server(Time.parse("50"), Time.parse("1000")));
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
        "'lock': 'm', 'run': 5, TIMER | locks",
        "'run': 5, 'sem_wait': 'q', TIMER | in mid-job",
        "'run': 5, 'mem': 5, TIMER | 'mem'"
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

  private static String fifo(String name, int priority, int cpu, String events) {
    return "'"
        + name
        + "': {'policy': 'SCHED_FIFO', 'priority': "
        + priority
        + ", 'cpus': ["
        + cpu
        + "], "
        + events
        + "}";
  }

  @ParameterizedTest
  @CsvSource({
    "0, 5, false, 1, NONE",
    "0, 15, true, 1, NONE",
    "0, 15, false, 1, BOTH",
    "1, 5, true, 0, BOTH"
  })
  void mutexesAreCriticalSections(int cpu, int third, boolean inherits, int count, HeldBack held) {
    String events = "'run': 2, 'lock': 'm', 'run': 3, 'unlock': 'm', 'run': 4, TIMER";
    TaskSetSpec set =
        read(
            threads(
                    String.join(
                        ",",
                        fifo("a", 20, 0, events),
                        fifo("b", 10, cpu, events),
                        fifo("c", third, 0, "'run': 1, TIMER")))
                .replaceFirst("\\{", "{\"global\": {\"pi_enabled\": " + inherits + "},"));
    TaskSpec task = set.tasks().get(0);
    assertThat(ticks(set).tasks().get(0).sections())
        .isEqualTo(Collections.nCopies(count, new CriticalSection("m", 2, 3)));
    assertThat(HeldBack.by(task, "locks")).isEqualTo(held);
  }

  @Test
  void aResumedThreadComesAfterItsWakerOrAtItsTicks() {
    TaskSetSpec set =
        read(
            threads(
                String.join(
                    ",",
                    fifo("c", 10, 0, "'suspend', 'run': 7"),
                    fifo("b", 20, 0, "'suspend': 'b', 'run': 5, 'resume': 'c'"),
                    fifo(
                        "tick",
                        30,
                        0,
                        "'phases': {'p': {'loop': 2, TIMER}, 'q': {'resume': 'b', TIMER}}"))));
    assertThat(set.tasks().get(0).trigger()).contains("b");
    assertThat(time(set.tasks().get(1).period())).isEqualTo("3000");
    assertThat(set.tasks().get(1).offset()).contains(Time.parse("2000"));
    assertThat(set.tasks()).allMatch(task -> task.unmodelled().isEmpty());
  }

  @Test
  void aWakeUpInMidJobIsASignalThatIsLostOnABusyThread() {
    TaskSetSpec set =
        read(
            threads(
                fifo("a", 20, 0, "'signal': 'q', 'run': 5, TIMER")
                    + ","
                    + fifo(
                        "b",
                        10,
                        0,
                        "'lock': 'm', 'wait': {'ref': 'q', 'mutex': 'm'}, 'unlock': 'm', 'run':"
                            + " 7")));
    assertThat(steps(set, 0)).isEqualTo("signal: b, run");
    assertThat(set.tasks().get(1).maxPending()).hasValue(1);
    assertThat(HeldBack.by(set.tasks().get(1), "wake")).isEqualTo(HeldBack.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'run': 5, 'sleep': 7, 'run': 2, 'sem_post': 'q' | 'sem_wait': 'q', 'run': 9 | run, wait,"
            + " run | ``",
        "'run': 5, 'sem_post': 'q', 'run': 1, 'sem_wait': 'r', 'run': 2 | 'sem_wait': 'q', 'run':"
            + " 9, 'sem_post': 'r' | run, signal: b, run, join: b, run | ``",
        "'resume': 'b', 'suspend', 'run': 2 | 'suspend', 'run': 9, 'resume': 'a' | signal: b, join:"
            + " b, run | ``",
        "'resume': 'b', 'run': 1, 'suspend' | 'suspend', 'run': 9, 'resume': 'a' | signal: b, run,"
            + " join: b | either",
        "'sem_post': 'q', 'sem_wait': 'r', 'run': 2 | 'sem_wait': 'q', 'sem_post': 'r', 'run': 9 |"
            + " signal: b, run | either",
        "'run': 1, 'barrier': 'x', 'run': 4, 'barrier': 'y', 'run': 2 | 'barrier': 'x', 'run': 9,"
            + " 'barrier': 'y' | run, signal: b, run, join: b, run | ``",
        "'barrier': 'x', 'run': 4 | 'barrier': 'x', 'run': 9 | signal: b, run | either"
      })
  void sleepsSemaphoresSuspensionsAndBarriersAreSteps(
      String timed, String other, String steps, String effects) {
    TaskSetSpec set =
        fifo("'a': {CPU, 'priority': 20, " + timed + ", ABSOLUTE}, 'b': {CPU, " + other + "}");
    assertThat(steps(set, 0)).isEqualTo(steps);
    assertThat(time(set.tasks().get(1).execution())).isEqualTo("9");
    assertThat(effects(set, "")).isEqualTo(effects);
  }

  @Test
  void wakeUpsInOnlySomeJobsMakeATable() {
    TaskSetSpec set =
        fifo(
            "'a': {CPU, 'priority': 20, 'phases': {'p': {'loop': 3, 'run': 5, ABSOLUTE}, 'q':"
                + " {'run': 5, 'sem_post': 'q', ABSOLUTE}}}, 'b': {CPU, 'sem_wait': 'q', 'run':"
                + " 9}");
    assertThat(values(set.tasks().get(0).steps().orElseThrow().order().orElseThrow()))
        .containsExactly(1.0, 1.0, 1.0, 2.0);
    assertThat(ticks(set).tasks().get(1).period().mean()).isEqualTo(4000);
  }

  @Test
  void refusesWhatHasNoPeriodicWorkOrTooMuch() {
    assertRefused(
        threads("'tick': {'resume': 'b', TIMER}, 'a': {'suspend': 'a', 'run': 5}"),
        "no single thread");
    assertRefused(threads("'a': {'instance': 1e9, 'run': 5, TIMER}"), "20,000 tasks");
    assertRefused(threads("'a': {\n'run': -5, TIMER}"), ":2:", "'run'");
  }

  /** Reads threads that are SCHED_FIFO unless they say otherwise. */
  private TaskSetSpec fifo(String text) {
    String json = threads(text.replace("CPU", "'cpus': [0]").replace("ABSOLUTE", ABSOLUTE));
    return read("{\"global\": {\"default_policy\": \"SCHED_FIFO\"}, " + json.substring(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'p': {JOB} | 80 | NONE",
        "'p': {'policy': 'SCHED_FIFO', JOB} | 10 | NONE",
        "'p': {'policy': 'SCHED_RR', 'priority': 7, JOB} | 7 | NONE",
        "'p': {'priority': 7, JOB}, 'q': {JOB} | 7 | NONE",
        "'p': {JOB}, 'q': {'priority': 7, JOB} | 80 | BOTH",
        "'p': {'priority': 7, JOB}, 'q': {'loop': -1, JOB} | 7 | MET"
      })
  void aPhaseSetsTheSchedulingFromThenOn(String phases, long priority, HeldBack held) {
    String thread = "'a': {'priority': 80, 'phases': {" + phases + "}}";
    TaskSpec task = fifo(thread.replace("JOB", "'run': 5, TIMER")).tasks().get(0);
    assertThat(task.priority()).hasValue(priority);
    assertThat(HeldBack.of(task)).isEqualTo(held);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'dl-runtime': 30 | 30",
        "'dl-runtime': 30, 'dl-period': 900 | 900",
        "'dl-runtime': 30, 'dl-period': 900, 'dl-deadline': 70 | 70",
        "'dl-runtime': 30, 'period': 900 | 30",
        "'runtime': 30, 'period': 900 | 900",
        "'runtime': 30, 'period': 900, 'deadline': 70 | 70"
      })
  void aDeadlineDefaultsToThePeriodAndThatToTheBudget(String keys, String deadline) {
    String thread = "'policy': 'SCHED_DEADLINE', 'phases': {'p': {'run': 20, TIMER}}, " + keys;
    assertThat(fifo("'a': {" + thread + "}").tasks().get(0).deadline())
        .contains(Time.parse(deadline));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'run': 950, TIMER | NONE",
        "'run': 951, TIMER | MET",
        "'run': 951, TIMER, 'policy': 'SCHED_OTHER' | NONE",
        "'run': 600000, 'timer': {'period': 999000} | NONE",
        "'run': 960000, 'timer': {'period': 5000000} | MET",
        "'phases': {'p': {'loop': 999, 'run': 990, TIMER}, 'q': {'loop': 9999, TIMER}} | MET",
        "'phases': {'p': {'loop': 900, 'run': 990, TIMER}, 'q': {'loop': 9999, TIMER}} | NONE",
        "'policy': 'SCHED_DEADLINE', 'dl-runtime': 960, 'dl-period': 1000, 'run': 5, TIMER | MET"
      })
  void realTimeThreadsGet95PercentOfASecond(String thread, HeldBack held) {
    assertThat(HeldBack.by(fifo("'a': {" + thread + "}").tasks().get(0), "95%")).isEqualTo(held);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'run': 100, TIMER | overstates if overrun, phase if overrun",
        "'run': 100, ABSOLUTE | ``",
        "'run': 100, 'sleep': 900 | overstates, phase",
        "'run': 100, 'priority': 20, ABSOLUTE | tie",
        "'run': 100, 'Priority': 30, ABSOLUTE | either",
        "DEADLINE, 'run': 100, ABSOLUTE | either",
        "DEADLINE, 'run': 100, 'timer': {'period': 2000, 'mode': 'absolute'} | ``"
      })
  void whatShiftsOrReordersJobsIsADoubt(String thread, String effects) {
    String reserved =
        "'policy': 'SCHED_DEADLINE', 'dl-runtime': 400, 'dl-deadline': 600, 'dl-period': 2000";
    TaskSetSpec set =
        fifo(
            "'a': {CPU, 'priority': 20, 'run': 400, 'timer': {'ref': 'a', 'period': 2000, 'mode':"
                + " 'absolute'}}, 'b': {CPU, "
                + thread
                    .replace("DEADLINE", reserved)
                    .replace("'period': 2000, 'mode", "'ref': 'b', 'period': 2000, 'mode")
                + "}");
    assertThat(effects(set, "")).isEqualTo(effects);
  }

  @Test
  void aKeyInAnotherCaseIsPassedOverAsRtAppDoes() {
    assertThat(fifo("'a': {'Priority': 60, 'run': 5, TIMER}").tasks().get(0).priority())
        .hasValue(10);
  }

  @Test
  void workAfterASleepStartsWhenThatEnds() {
    assertThat(fifo("'a': {'sleep': 80, 'run': 20}").tasks().get(0).offset())
        .contains(Time.parse("80"));
    assertThat(fifo("'a': {'run': 20, 'sleep': 80}").tasks().get(0).offset()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'lock': 'm', 'unlock': 'm', 'run': 5 | lock: m, unlock: m, run",
        "'run': 5, 'lock': 'm', 'unlock': 'm' | run, lock: m, unlock: m"
      })
  void anEmptySectionStillWaitsForItsLock(String events, String steps) {
    TaskSetSpec set =
        fifo(
            "'a': {CPU, 'priority': 20, "
                + events
                + ", ABSOLUTE}, 'b': {CPU, 'lock': 'm', 'run': 9, 'unlock': 'm', ABSOLUTE}");
    assertThat(steps(set, 0)).isEqualTo(steps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'sem_post': 'q' | 'sem_wait': 'q' | 2000",
        "'sem_post': 'q', 'sem_post': 'q' | 'sem_wait': 'q' | 1000",
        "'signal': 'q' | 'lock': 'm', 'wait': {'ref': 'q', 'mutex': 'm'}, 'unlock': 'm' | 2000",
        "'broad': 'q' | 'lock': 'm', 'wait': {'ref': 'q', 'mutex': 'm'}, 'unlock': 'm' | 1000"
      })
  void aPostOrASignalWakesOneOfSeveralWaiters(String wake, String wait, String period) {
    TaskSetSpec set =
        fifo(
            "'a': {CPU, 'run': 5, "
                + wake
                + ", ABSOLUTE}, 'b': {CPU, 'instance': 2, "
                + wait
                + ", 'run': 9}");
    assertThat(set.tasks())
        .extracting(task -> time(task.period()))
        .containsExactly("1000", period, period);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "CPU, 'run': 600, ABSOLUTE | `` | NONE",
        "'run': 600, ABSOLUTE | any CPU | VIOLATED",
        "CPU, 'runtime': 600, ABSOLUTE | preempted | VIOLATED",
        "CPU, 'loop': 3, 'run': 600, ABSOLUTE | for ever | VIOLATED",
        "CPU, 'exec': 200, 'period': 1000, 'sleep': false | without a pause | MET",
        "CPU, 'exec': 200, 'period': 1000, 'sleep': true | `` | NONE",
        "CPU, 'run': 5, 'deadline': 9, TIMER | passes over | BOTH",
        "CPU, 'run': 5, 'priority': 0, TIMER | refuses | BOTH",
        "CPU, 'run': 5, 'novelty': 1, TIMER | 'novelty' in 'thread' of b | BOTH",
        "CPU, 'run': 5, 'timer': {'period': 900, 'slack': 5} | 'slack' in 'timer' | BOTH",
        "CPU, 'run': 5, 'phases': {'p': {'run': 5, TIMER}} | 'run' in 'thread' | BOTH",
        "CPU, 'phases': {'p': {'delay': 5, 'run': 5, TIMER}} | 'delay' in 'phase' | BOTH"
      })
  void eachGuessHoldsBackTheVerdictThatItCouldFalsify(String thread, String cause, HeldBack held) {
    String high = "'a': {CPU, 'priority': 20, 'run': 500, 'timer': {'ref': 'a', 'period': 2000}}";
    TaskSpec task = fifo(high + ", 'b': {" + thread + "}").tasks().get(1);
    assertThat(HeldBack.by(task, cause)).isEqualTo(held);
  }

  @Test
  void anUnknownGlobalKeyReachesEveryCore() {
    String json = fixture("rt-app.json").replace("\"duration\"", "\"spacing\"");
    assertThat(read(json).tasks()).allMatch(task -> HeldBack.by(task, "spacing") == HeldBack.BOTH);
  }

  @Test
  void aPhaseOfZeroLoopsNeverEndsAndAThreadOfZeroNeverStarts() {
    TaskSetSpec set =
        fifo(
            "'a': {'phases': {'p': {'loop': 0, 'run': 7, TIMER}, 'q': {'run': 9, TIMER}}},"
                + "'b': {'loop': 0, 'phases': {'p': {'run': 5, TIMER}}}");
    assertThat(set.tasks()).extracting(task -> time(task.execution())).containsExactly("7");
  }
}
