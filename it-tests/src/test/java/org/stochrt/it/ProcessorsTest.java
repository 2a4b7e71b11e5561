package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Processors, clocks and buses, on sets whose answers are worked out by hand or published. */
class ProcessorsTest {
  /**
   * The lowest frame's second instance is its slowest, as in Davis et al. At 125 kbit/s, 7 bytes
   * take at most 1 ms.
   */
  private static final String BUS =
      """
      unit: ms
      processors: {bus: {can: 125kbit}}
      tasks:
        - {name: c, core: bus, period: 3.5, frame: {id: 0x30, bytes: 7}}
        - {name: a, core: bus, period: 2.5, frame: {id: 0x10, bytes: 7}}
        - {name: b, core: bus, period: 3.5, frame: {id: 0x20, bytes: 7}}
      """;

  @TempDir Path folder;

  private Run run(String command, String set, String options) {
    return Run.of(command, Run.write(folder, "set.yaml", set), options);
  }

  private JsonNode analyze(String set, String options) {
    return run("analyze", set, ("--effort quick --format json " + options).strip()).json();
  }

  /** The top job saves the host's switch, and is in time, if the lower one still runs at 3. */
  @ParameterizedTest
  @ValueSource(strings = {"state-space", "simulation:jobs=1e5"})
  void aLowerTaskKeepsItsThreadOnTheHost(String analyzer) {
    String set =
        """
        processors: {cpu: {switch: 1}, node: {inside: cpu, priority: 1}}
        tasks:
          - {name: top, core: node, period: 10, offset: 3, deadline: 1, execution: 1}
          - {name: low, core: node, period: 10, execution: {1: 0.3, 4: 0.7}}
        """;
    assertThat(
            analyze(set, "--task top --analyzer " + analyzer)
                .at("/tasks/0/results/0/miss")
                .asDouble())
        .isCloseTo(0.3, within(0.01));
  }

  /**
   * However late its trigger ends, the long job has 30 left as it comes, and so never goes first.
   */
  @ParameterizedTest
  @ValueSource(strings = {"deterministic", "busy-window"})
  void underEdfATriggeredJobIsDueAfterItsOwnRelease(String analyzer) {
    String set =
        """
        policy: edf
        tasks:
          - {core: x, period: 10, deadline: 2, execution: 1}
          - {core: x, after: source, deadline: 30, execution: 5}
          - {name: source, core: y, period: 100, execution: {1: 0.5, 40: 0.5}}
        """;
    assertThat(analyze(set, "--analyzer " + analyzer).at("/tasks/0/results/0/high").asDouble(1))
        .isZero();
  }

  @Test
  void aFramesSlowestInstanceNeedNotBeItsFirst() {
    JsonNode found = analyze(BUS, "--analyzer deterministic");
    assertThat(found.at("/tasks/0/results/0/details/responseTime").asDouble()).isEqualTo(3.5);
    assertThat(found.at("/tasks/1/results/0/details/responseTime").asDouble()).isBetween(1.99, 2.0);
  }

  @ParameterizedTest
  @CsvSource({"0x001, 0x40000, 0.0", "0x002, 0x40000, 1.0", "0x002, 0x7ffff, 1.0"})
  void anExtendedFrameIsComparedByItsTopBitsAndLosesATie(
      String plain, String extended, double miss) {
    String set =
        "unit: us\nprocessors: {bus: {can: 1Mbit}}\ntasks:\n"
            + "- {name: x, core: bus, period: 999, frame: {id: "
            + extended
            + ", bytes: 0, extended: true}}\n"
            + "- {name: p, core: bus, period: 999, deadline: 55, frame: {id: "
            + plain
            + ", bytes: 0}}";
    JsonNode found = analyze(set, "--analyzer state-space");
    assertThat(found.at("/tasks/0/maxExecution").asDouble()).isEqualTo(80);
    assertThat(found.at("/tasks/1/results/0/miss").asDouble()).isCloseTo(miss, within(1e-9));
  }

  /**
   * The lower task is in time only if it comes 4 to 8 ms after the other, whatever the offsets say.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void everyPhaseBetweenClocksIsEquallyLikely(int offset) {
    JsonNode found =
        analyze(
            "unit: ms\n"
                + "tasks: [{period: 10, execution: 4, clock: own}, {period: 10, execution: 2,"
                + " deadline: 2, offset: "
                + offset
                + ", max-miss: 0.5}]",
            "");
    JsonNode estimate =
        Streams.stream(found.at("/tasks/1/results"))
            .filter(result -> result.get("analyzer").asText().equals("simulation"))
            .findAny()
            .orElseThrow();
    assertThat(0.6).isBetween(estimate.get("low").asDouble(), estimate.get("high").asDouble());
    assertThat(found.at("/tasks/1/verdict").asText()).isEqualTo("likely-violated");
  }

  /**
   * Eight senders and their frames have equal rates. A sender needs no other core and counts its
   * sixteenth of the jobs. The frames and the chain's end give half of their nine to one run of all
   * sixteen.
   */
  @Test
  void joinedProcessorsShareOneRunAndTheirOtherTasksRunAlone() {
    var set = new StringBuilder("tasks:\n");
    for (int i = 0; i < 8; i++) {
      set.append(
          """
          - {name: s#, core: e#, period: 10, execution: {1: 0.5, 2: 0.5}}
          - {name: f#, core: b#, after: s#, execution: 1}
          """
              .replace("#", String.valueOf(i)));
    }
    set.append("chains: [{path: [s0, s1, s2, s3, s4, s5, s6, s7]}]");
    JsonNode found = analyze(set.toString(), "--analyzer simulation:jobs=640000");
    assertThat(found.at("/tasks/0/results/0/details/jobs").asDouble())
        .isCloseTo(640_000 / 16.0, within(400.0));
    assertThat(found.at("/tasks/15/results/0/details/jobs").asDouble())
        .isCloseTo(640_000 * 4.5 / 16 / 16, within(400.0));
  }

  @Test
  void aChainThatLeansOnAPhaseGetsAWarningUntilItsClockIsStated() {
    String set =
        """
        tasks:
          - {name: a, core: left, period: 10, execution: 1}
          - {name: b, core: right, period: 10, offset: 2, execution: 1}
        chains: [{path: [a, b], deadline: 4, max-miss: 0}]
        """;
    assertThat(analyze(set, "").get("warnings").toString()).contains("share a clock");
    assertThat(
            analyze(set + "processors: {left: {clock: bus}, right: {clock: bus}}", "")
                .get("warnings"))
        .isEmpty();
    assertThat(analyze(set.replace("deadline: 4", "deadline: 12"), "").get("warnings")).isEmpty();
  }

  /** A hundred jobs a second, of which one in a thousand misses, are 360 misses an hour. */
  @ParameterizedTest
  @CsvSource({"361/h, met", "5.9/min, violated", "0.11/s, met", "8000/d, violated"})
  void aLimitInTimeCountsTheJobs(String limit, String verdict) {
    String set = "unit: ms\ntasks: [{period: 10, execution: {1: 0.999, 11: 0.001}}]";
    assertThat(analyze(set, "--max-miss " + limit).at("/tasks/0/verdict").asText())
        .isEqualTo(verdict);
    assertThat(run("analyze", set, "--max-miss 1/h").out()).contains("360/h");
  }

  /** Of the four writes for each reading, the data is 2, 7, 12 and 17 old. */
  @Test
  void theAgeOfDataCountsAtEachWrite() {
    JsonNode chain =
        analyze(
                """
                tasks: [{name: a, period: 20, execution: 1}, {name: b, period: 5, execution: {1: 1}}]
                chains: [{path: [a, b], measure: age, deadline: 11}]
                """,
                "--analyzer state-space")
            .at("/chains/0");
    assertThat(chain.get("measure").asText()).isEqualTo("age");
    assertThat(chain.at("/results/0/miss").asDouble()).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void headroomAndTheTableKnowEachProcessor() {
    String set =
        """
        processors: {big: {speed: 2}, small: {windows: {frame: 4, open: [[0, 2]]}}}
        tasks:
          - {name: a, core: big, period: 8, execution: 2}
          - {name: b, core: small, period: 8, execution: 1}
          - {name: c, core: big, period: 8, execution: 2}
        """;
    assertThat(
            run("headroom", set, "--processor big --format json").json().get("factor").asDouble())
        .isEqualTo(4);
    assertThat(
            run(
                    "headroom",
                    set.replace("execution: 1", "execution: 2"),
                    "--processor small --format json")
                .json()
                .get("factor")
                .asDouble())
        .isEqualTo(2);
    assertThat(run("headroom", set, "--processor bog").err()).contains("did you mean 'big'");
    assertThat(run("analyze", set, "--effort quick").out())
        .containsSubsequence("\na ", "big 25.0%", "\nc ", "\nb ", "small 12.5%");
    Path page = folder.resolve("page.html");
    Run.of("analyze", folder.resolve("set.yaml"), "--effort quick --html", page);
    assertThat(page).content(UTF_8).contains("when small is busy", "rect class=\"closed\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"brake", "executor"})
  void aSetIsWrittenAsItWasRead(String example) {
    Path copy = folder.resolve(example + ".yaml");
    Path original = Run.ROOT.resolve("examples/" + example + ".yaml");
    assertThat(Run.of("convert", original, "--output", copy).status()).isZero();
    String options = "--analyzer simulation:jobs=20000 --format csv";
    assertThat(Run.of("analyze", copy, options).out())
        .isEqualTo(Run.of("analyze", original, options).out())
        .contains("simulation");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "cpu: {windows: {frame: 9, open: [[0, 4], [3, 6]]}}|core: cpu, execution: 1|:2: |overlaps"
            + " another",
        "cpu: {windows: {frame: 9, open: [[5, 10]]}}|core: cpu, execution: 1|:2: |leaves the frame",
        "cpu: {windows: {frame: 9, open: [0, 4]}}|core: cpu, execution: 1|:2: |list pairs",
        "cpu: {inside: vm, priority: 1}, vm: {inside: cpu, priority: 1}|core: cpu, execution: 1|:2:"
            + " |cycle",
        "cpu: {inside: vm}, vm: {}|core: cpu, execution: 1|:2: |no 'priority'",
        "cpu: {}|core: cpu, frame: {id: 1, bytes: 1}|:4: |not on a CAN bus",
        "bus: {can: 1Mbit}|core: bus, execution: 1|:4: |has no 'frame'",
        "bus: {can: 1Mbit}|core: bus, frame: {id: 1, bytes: 1}|:5: |identifier 0x1",
        "bus: {can: 1Mbit}|core: bus, frame: {id: 1, bytes: 9}|:4: |from 0 to 8",
        "bus: {can: fast}|core: bus, frame: {id: 1, bytes: 1}|:2: |500kbit",
        "bus: {can: 1Mbit}|core: bus, priority: 1, frame: {id: 1, bytes: 1}|:4: |keep one",
        "engine: {speed: 2}|core: engin, execution: 1|:4: |did you mean 'engine'",
        "cpu: {}|core: cpu, execution: 1, max-miss: 1/week|:4: |/h",
      })
  void badInputNamesThePlaceAndTheRemedy(
      String processors, String keys, String line, String words) {
    Run run =
        run(
            "analyze",
            "unit: ms\nprocessors: {"
                + processors
                + "}\ntasks:\n"
                + ("- {period: 9, " + keys + "}\n").repeat(2),
            "--effort quick");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("set.yaml" + line.strip()).contains(words);
  }

  @Test
  void simsosSpeedAndOverheadsBecomeAProcessorAndGoBack() {
    Path file =
        Run.write(
            folder,
            "simso.xml",
            """
            <simulation cycles_per_ms="1000" duration="100000"><sched class="simso.schedulers.RM"/>
            <processors><processor id="1" name="cpu" speed="0.5" cs_overhead="100" cl_overhead="150"/></processors>
            <tasks><task id="1" name="a" task_type="Periodic" WCET="1" period="4" deadline="4"/></tasks></simulation>
            """);
    assertThat(Run.of("convert", file).out())
        .contains("cpu: {speed: 0.5, switch: 0.25}", "execution: 1\n");
    assertThat(Run.of("convert", file, "--to simso").out())
        .contains("speed=\"0.5\"", "cl_overhead=\"250000\"");
  }

  @Test
  void aTablesEcusHaveTheirOwnClocks() {
    Path file =
        Run.write(
            folder,
            "tasks.csv",
            "name,ecu,period_ms,wcet_ms,after,max miss\na,left,10,1,,1e-7/h\nb,right,,1,a,\n");
    assertThat(Run.of("convert", file).out())
        .contains("left: {clock: left}", "right: {clock: right}", "max-miss: 1e-7/h");
  }

  @Test
  void amaltheaGivesEachCoreItsPolicyAndReadsTheAgeOfData() {
    String core =
        """
        <modules xsi:type="am:ProcessingUnit" name="c@" frequencyDomain="f?type=FrequencyDomain"/>
        """;
    String task =
        """
        <tasks name="t@" stimuli="s?type=PeriodicStimulus"><activityGraph><items xsi:type="am:RunnableCall" runnable="r@?type=Runnable"/></activityGraph></tasks>
        <runnables name="r@"><activityGraph><items xsi:type="am:LabelAccess" data="x?type=Label" access="#"/>
        <items xsi:type="am:Ticks"><default xsi:type="am:DiscreteValueConstant" value="900"/></items></activityGraph></runnables>
        """;
    String scheduler =
        """
        <taskSchedulers name="s@"><schedulingAlgorithm xsi:type="am:#"/></taskSchedulers>
        """;
    String mapping =
        """
        <schedulerAllocation scheduler="s@?type=TaskScheduler" responsibility="c@?type=ProcessingUnit"/>
        <taskAllocation task="t@?type=Task" scheduler="s@?type=TaskScheduler"/>
        """;
    Path file =
        Run.write(
            folder,
            "model.amxmi",
            """
            <am:Amalthea xmlns:am="http://app4mc.eclipse.org/amalthea/1.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
            <swModel>%s<labels name="x"/></swModel>
            <hwModel><structures name="ecu">%s</structures>
            <domains xsi:type="am:FrequencyDomain" name="f"><defaultValue value="1" unit="MHz"/></domains></hwModel>
            <osModel><operatingSystems name="os">%s</operatingSystems></osModel>
            <stimuliModel><stimuli xsi:type="am:PeriodicStimulus" name="s"><recurrence value="5" unit="ms"/></stimuli></stimuliModel>
            <constraintsModel><dataAgeConstraints name="fresh" runnable="r2?type=Runnable" label="x?type=Label">
            <dataAge xsi:type="am:DataAgeTime"><maximumTime value="7" unit="ms"/></dataAge></dataAgeConstraints></constraintsModel>
            <mappingModel>%s</mappingModel></am:Amalthea>
            """
                .formatted(
                    twice(task, "write", "read"),
                    twice(core, "", ""),
                    twice(scheduler, "OSEK", "EarliestDeadlineFirst"),
                    twice(mapping, "", "")));
    assertThat(Run.of("convert", file).out())
        .contains("c2: {policy: edf}", "path: [t1, t2]", "measure: age", "deadline: 7")
        .doesNotContain("stands in");
  }

  private static String twice(String text, String first, String second) {
    return text.replace("@", "1").replace("#", first) + text.replace("@", "2").replace("#", second);
  }
}
