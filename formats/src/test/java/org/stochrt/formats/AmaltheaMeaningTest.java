package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Time;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** What a model means to APP4MC, and what the reader says where it cannot follow. */
class AmaltheaMeaningTest extends FormatTestBase {
  /** A cycle is a millisecond. Each comment marks a place for more. */
  private static final String MODEL =
      """
      <swModel>
        <tasks name='low' stimuli='t?type=PeriodicStimulus' preemption='preemptive'>
          <activityGraph>WORK(1)<!--low--></activityGraph></tasks>
        <tasks name='high' stimuli='u?type=PeriodicStimulus' preemption="preemptive">
          <activityGraph>WORK(2)</activityGraph></tasks><!--sw-->
      </swModel>
      <hwModel>
        <structures><modules xsi:type='am:ProcessingUnit' name='c' frequencyDomain='f'/></structures>
        <domains xsi:type='am:FrequencyDomain' name='f'><defaultValue value='1' unit='kHz'/></domains>
      </hwModel>
      <osModel><operatingSystems>
        <taskSchedulers name='s' definition='OSEK?type=SchedulerDefinition'/>
        <interruptControllers name='ic'><!--ic--></interruptControllers><!--os-->
      </operatingSystems><!--definitions--></osModel>
      <stimuliModel>
        <stimuli xsi:type='am:PeriodicStimulus' name='t'><recurrence value='20' unit='ms'/><!--t--></stimuli>
        <stimuli xsi:type='am:PeriodicStimulus' name='u'><recurrence value='10' unit='ms'/></stimuli>
      </stimuliModel>
      <constraintsModel>LIMIT(low,15)<!--constraints--></constraintsModel>
      <mappingModel>
        <taskAllocation task='low?type=Task' scheduler='s' priority='1'><!--mapping--></taskAllocation>
        <taskAllocation task='high?type=Task' scheduler='s' priority='2'/>
      </mappingModel>
      """;

  private static final String ISR =
      "<isrs name='irq'"
          + " stimuli='u?type=PeriodicStimulus'><activityGraph>WORK(1)</activityGraph></isrs>";

  private static String document(String sections) {
    return "<am:Amalthea xmlns:am='http://app4mc.eclipse.org/amalthea/3.0.0'>"
        + sections
            .replace("STOP", "<items xsi:type='am:TerminateProcess'/>")
            .replaceAll(
                "WORK\\((\\d+)\\)",
                "<items xsi:type='am:Ticks'><default xsi:type='am:DiscreteValueConstant'"
                    + " value='$1'/></items>")
            .replaceAll(
                "LIMIT\\((\\w+),(\\d+)\\)",
                "<requirements process='$1?type=Task'><limit metric='ResponseTime'><limitValue"
                    + " value='$2' unit='ms'/></limit></requirements>")
            .replaceAll(
                "PARAMETER\\((\\w+),(\\d+)\\)",
                "<schedulingParameters key='$1?type=SchedulingParameterDefinition'><value"
                    + " xsi:type='am:Time' value='$2' unit='ms'/></schedulingParameters>")
        + "</am:Amalthea>";
  }

  private static String with(String place, String more) {
    return MODEL.replace("<!--" + place + "-->", more);
  }

  private TaskSetSpec model(String sections) {
    return read(document(sections));
  }

  private TaskSpec low(String sections) {
    return model(sections).tasks().get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "low | `` | `` | NONE",
        "low | <items xsi:type='am:LabelAccess' data='x' access='read'/> | `` | NONE",
        "low | <customProperties key='owner'><value value='x'/></customProperties> | `` | NONE",
        "low | <items xsi:type='am:Group' repeat='3'/> | 'repeat' in 'items' of low | BOTH",
        "low | <items xsi:type='am:LabelAccess'><transmissionPolicy chunkProcessingTicks='9'/>"
            + "</items> | chunkProcessingTicks | BOTH",
        "low | <items xsi:type='am:Group'><counter prescaler='2'/></items> | few jobs | VIOLATED",
        "low | <items xsi:type='am:Switch'><entries>WORK(3)</entries></items> | longest | VIOLATED",
        "low | <items xsi:type='am:Switch'><defaultEntry>WORK(3)</defaultEntry></items> | `` |"
            + " NONE",
        "low | <items xsi:type='am:Switch'><defaultEntry>STOP</defaultEntry></items> | longest |"
            + " VIOLATED",
        "sw | <runnables name='r' activations='a'/> | activation | MET",
        "ic | <computationItems/> | overheads | MET",
        "os | <osDataConsistency mode='automaticProtection'/> | overheads | MET",
        "os | <tick value='1'/> | 'tick' in 'operatingSystems' | BOTH",
        "t | <executionCondition/> | always on | VIOLATED",
        "t | <minDistance value='20' unit='ms'/> | `` | NONE",
        "t | <minDistance value='21' unit='ms'/> | least distance | BOTH",
        "t | <jitter xsi:type='am:TimeUniformDistribution'><lowerBound/><upperBound value='4'"
            + " unit='ms'/></jitter> | `` | VIOLATED",
        "constraints | LIMIT(ghost,1) | none of its files | MET",
        "mapping | PARAMETER(capacity,1) | scheduling parameter | BOTH",
        "mapping | <schedulingParameters><maxBudget/></schedulingParameters> | maxBudget | BOTH"
      })
  void eachGuessHoldsBackTheVerdictThatItCouldFalsify(
      String place, String more, String cause, HeldBack held) {
    assertThat(HeldBack.by(low(with(place, more)), cause)).isEqualTo(held);
  }

  @Test
  void interruptsPreemptANonPreemptiveTask() {
    String text = with("sw", ISR);
    TaskSpec top = model(text.replace("\"preemptive", "\"non_preemptive")).tasks().get(1);
    assertThat(top.preemptible()).isTrue();
    assertThat(HeldBack.of(top)).isEqualTo(HeldBack.NONE);

    TaskSetSpec set = model(text.replace("'preemptive", "'non_preemptive"));
    assertThat(set.tasks()).allMatch(TaskSpec::preemptible);
    assertThat(ticks(set).tasks())
        .extracting(
            task ->
                task.sections().stream()
                    .filter(own -> own.start() == 0 && own.length() >= task.execution().max())
                    .map(CriticalSection::lock)
                    .toList())
        .containsExactly(List.of("scheduler of c"), List.of("scheduler of c"), List.of());
    assertThat(set.tasks()).extracting(HeldBack::of).containsOnly(HeldBack.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "priorityCeilingProtocol='true' | TAKE WORK(3) FREE WORK(1) | 1 | NONE",
        "semaphoreType='Mutex' | TAKE WORK(3) FREE | 1 | BOTH",
        "maxValue='2' | TAKE WORK(3) FREE | 0 | BOTH",
        "semaphoreType='Resource' | TAKE WORK(3) | 0 | BOTH",
        "semaphoreType='Resource' | <items xsi:type='am:WhileLoop'>TAKE FREE</items> | 0 | BOTH"
      })
  void semaphoresAreCriticalSections(String kind, String work, int count, HeldBack held) {
    String access = "<items xsi:type='am:SemaphoreAccess' semaphore='m?type=Semaphore' access=";
    TaskSetSpec set =
        model(
            with("low", work)
                .replace("WORK(2)", "TAKE WORK(2) FREE")
                .replace("<!--definitions-->", "<semaphores name='m' " + kind + "/>")
                .replace("TAKE", access + "'request'/>")
                .replace("FREE", access + "'release'/>"));
    assertThat(ticks(set).tasks().get(0).sections())
        .isEqualTo(Collections.nCopies(count, new CriticalSection("m", 1, 3)));
    assertThat(HeldBack.of(set.tasks().get(1))).isEqualTo(held);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "CALL | run | NONE",
        "CALL WORK(1) | run, signal: high, run | NONE",
        "CALL CALL | run, signal: high, signal: high | NONE",
        "CALL WAIT WORK(1) | run, signal: high, join: high, run | NONE",
        "WAIT CALL WORK(1) | run, signal: high, run | BOTH",
        "<items xsi:type='am:WhileLoop'>CALL</items> WORK(1) | run | BOTH"
      })
  void triggersAreSignalsAndWaitsForTheirEventsAreJoins(String work, String steps, HeldBack held) {
    TaskSetSpec set =
        model(
            with("low", work)
                .replace(
                    "WORK(2)",
                    "WORK(2)<items xsi:type='am:SetEvent'><eventMask events='e'/></items>")
                .replace(
                    "WAIT",
                    "<items xsi:type='am:WaitEvent' waitingBehaviour='active'><eventMask"
                        + " events='e'/></items>")
                .replace("CALL", "<items xsi:type='am:InterProcessTrigger' stimulus='u'/>")
                .replace("PeriodicStimulus' name='u'", "InterProcessStimulus' name='u'"));
    assertThat(steps(set, 0)).isEqualTo(steps);
    assertThat(ticks(set).tasks().get(1).trigger()).contains("low");
    assertThat(HeldBack.of(set.tasks().get(1))).isEqualTo(held);
  }

  @ParameterizedTest
  @CsvSource({
    "Reaction, sequence, 1, ''",
    "Age, sequence, 1, ''",
    "Reaction, parallel, 0, unchecked"
  })
  void aLimitOnTheReactionTimeIsAChain(String type, String items, int count, String effects) {
    TaskSetSpec set = model(chain("CALL", "").replace("ITEMS", items).replace("TYPE", type));
    assertThat(set.chains())
        .hasSize(count)
        .allSatisfy(
            chain -> {
              assertThat(chain.path()).containsExactly("low", "high");
              assertThat(chain.deadline()).contains(Time.parse("25"));
            });
    assertThat(effects(set, "")).isEqualTo(effects);
  }

  /** Returns a chain from the release of low, through the runnable r, to the end of high. */
  private static String chain(String high, String inRunnable) {
    return with(
                "constraints",
                """
                <eventChains name='act' stimulus='in' response='out' itemType='ITEMS'>
                  <items xsi:type='am:EventChainContainer'><eventChain stimulus='in' response='mid'/></items>
                  <items xsi:type='am:EventChainReference' eventChain='rest?type=EventChain'/>
                </eventChains>
                <eventChains name='rest' stimulus='mid' response='out'/>
                <timingConstraints xsi:type='am:EventChainLatencyConstraint' scope='act' type='TYPE'>
                  <maximum value='25000' unit='us'/></timingConstraints>
                """)
            .replace("WORK(2)", high)
            .replace(
                "<!--sw-->",
                "<runnables name='r'><activityGraph>WORK(2)"
                    + inRunnable
                    + "</activityGraph></runnables>")
            .replace("CALL", "<items xsi:type='am:RunnableCall' runnable='r'/>")
            .replaceAll(
                "MAYBE\\((.*?)\\)",
                "<items xsi:type='am:ProbabilitySwitch'><entries"
                    + " probability='0.1'>$1</entries><entries probability='0.9'/></items>")
        + """
        <eventModel>
          <events xsi:type='am:StimulusEvent' name='in' entity='t'/>
          <events xsi:type='am:RunnableEvent' name='mid' entity='r' eventType='start'/>
          <events xsi:type='am:ProcessEvent' name='out' entity='high' eventType='terminate'/>
        </eventModel>
        """;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "CALL MAYBE(<items xsi:type='am:Group'/>) | <items xsi:type='am:LabelAccess'/> | 0",
        "MAYBE(CALL) | `` | 1",
        "MAYBE(STOP) CALL | `` | 1",
        "<items xsi:type='am:Group'><counter prescaler='10'/>CALL</items> | `` | 1",
        "CALL | MAYBE(<items xsi:type='am:LabelAccess'/>) | 1"
      })
  void aChainThroughOnlySomeJobsMeetsNoLimit(String high, String inRunnable, int doubts) {
    TaskSetSpec set =
        model(chain(high, inRunnable).replace("ITEMS", "sequence").replace("TYPE", "Reaction"));
    assertThat(set.chains().get(0).unmodelled()).hasSize(doubts);
  }

  @Test
  void aGaussianFarFromItsBoundsLiesAtTheNearer() {
    String gauss =
        "<items xsi:type='am:Ticks'><default xsi:type='am:DiscreteValueGaussDistribution'"
            + " lowerBound='3' upperBound='5' sd='0.01' mean='MEAN'/></items>";
    assertThat(work(model(with("low", gauss.replace("MEAN", "0"))), 0)).containsOnly(1 + 3);
    assertThat(work(model(with("low", gauss.replace("MEAN", "9"))), 0)).containsOnly(1 + 5);
    assertThat(effects(model(with("low", gauss.replace("MEAN", "9"))), "Gaussian"))
        .isEqualTo("either");
    assertThat(effects(model(with("low", gauss.replace("MEAN", "4"))), "")).isEmpty();
  }

  @Test
  void measuredRuntimesStandInForMissingTicksAndNoWorkIsADoubt() {
    String call = "<items xsi:type='am:RunnableCall' runnable='r'/>";
    String empty = with("sw", "<runnables name='r'/>").replace("WORK(1)", call);
    String measured =
        "<measurementModel><measurements runnable='r'><runtimes value='12' unit='ms'/><runtimes"
            + " value='14000' unit='us'/></measurements></measurementModel>";
    assertThat(work(model(empty + measured), 0)).containsExactly(12, 13, 14);
    assertThat(effects(model(empty + measured), "")).isEmpty();
    assertThat(HeldBack.by(low(empty), "no execution time")).isEqualTo(HeldBack.MET);
    assertThat(HeldBack.of(low(MODEL.replace("WORK(1)", "WORK(0)")))).isEqualTo(HeldBack.NONE);
    String ticked =
        empty.replace("name='r'/>", "name='r'><activityGraph>WORK(13)</activityGraph></runnables>");
    assertThat(work(model(ticked + measured), 0)).containsOnly(13);
    assertThat(HeldBack.by(low(ticked + measured), "longer than its ticks"))
        .isEqualTo(HeldBack.MET);
  }

  @Test
  void edfRanksByItsOwnDeadline() {
    String edf = with("mapping", "PARAMETER(deadline,4)").replace("OSEK", "EarliestDeadlineFirst");
    assertThat(HeldBack.of(low(edf))).isEqualTo(HeldBack.BOTH);
    for (String limit : new String[] {"", "LIMIT(low,4)"}) {
      TaskSpec task = low(edf.replace("LIMIT(low,15)", limit));
      assertThat(task.deadline()).contains(Time.parse("4"));
      assertThat(HeldBack.of(task)).isEqualTo(HeldBack.NONE);
    }
  }

  @Test
  void aConstantJitterIsAnOffset() {
    TaskSpec task =
        low(with("t", "<jitter xsi:type='am:TimeConstant'><value value='3' unit='ms'/></jitter>"));
    assertThat(task.offset()).contains(Time.parse("3"));
    assertThat(task.jitter()).isEmpty();
    assertThat(HeldBack.of(task)).isEqualTo(HeldBack.NONE);
  }

  @Test
  void anActivationLimitDropsReleases() {
    TaskSetSpec set =
        model(
            MODEL
                .replace("name='low'", "name='low' multipleTaskActivationLimit='2'")
                .replace("name='high'", "name='high' multipleTaskActivationLimit='0'"));
    assertThat(set.tasks())
        .extracting(TaskSpec::maxPending)
        .containsExactly(OptionalInt.of(2), OptionalInt.empty());
    assertThat(set.doubts()).isEmpty();
  }

  /** Beside an interrupt, only a lock can keep the higher task out. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"false | run, yield, run | 0", "true | run | 2"})
  void aCooperativeTaskYieldsBetweenItsRunnables(boolean interrupted, String steps, int sections) {
    String call = "<items xsi:type='am:RunnableCall' runnable='r'/>";
    TaskSetSpec set =
        model(
            with("low", call)
                .replace(
                    "<!--sw-->",
                    "<runnables name='r'><activityGraph>WORK(3)</activityGraph></runnables>"
                        + (interrupted ? ISR : ""))
                .replaceAll("preemption=.preemptive.", "preemption='cooperative'"));
    assertThat(steps(set, 0)).isEqualTo(steps);
    assertThat(set.tasks().get(0).preemptible()).isEqualTo(interrupted);
    assertThat(set.tasks().get(0).sections()).hasSize(sections);
    assertThat(HeldBack.by(set.tasks().get(1), "cooperative")).isEqualTo(HeldBack.NONE);
  }

  /** A quarter stop after 1 + 2, half of the rest after 1 + 4, and the others take 1 + 4 + 8. */
  @Test
  void terminatingSkipsTheRestOfTheJob() {
    String text =
        with(
                "low",
                """
                <items xsi:type='am:ProbabilitySwitch'>
                  <entries probability='25'>WORK(2) STOP WORK(50)</entries><entries probability='75'/>
                </items>
                <items xsi:type='am:RunnableCall' runnable='r?type=Runnable'/> WORK(8) STOP WORK(70)
                """)
            .replace(
                "<!--sw-->",
                """
                <runnables name='r'><activityGraph>WORK(4)<items xsi:type='am:ProbabilitySwitch'>
                  <entries probability='0.5'>STOP</entries><entries probability='0.5'/>
                </items></activityGraph></runnables>
                """);
    assertThat(work(model(text), 0))
        .containsExactly(new double[] {3, 0.25 * 3 + 0.375 * 5 + 0.375 * 13, 13}, within(1e-9));
    assertThat(HeldBack.of(low(text))).isEqualTo(HeldBack.NONE);
  }

  @Test
  void whatIsLeftOutTakesTheSchemasDefault() {
    String gauss =
        "<items xsi:type='am:Ticks'><default xsi:type='am:DiscreteValueGaussDistribution'"
            + " upperBound='4'/></items>";
    // The mean of a standard normal on [0, 4] is (φ(0) − φ(4)) / (Φ(4) − 1/2).
    assertThat(work(model(with("low", gauss)), 0)[1]).isCloseTo(1.7977, within(5e-3));

    String unranked = MODEL.replace(" priority='1'", "");
    assertThat(HeldBack.by(low(unranked), "no priority")).isEqualTo(HeldBack.BOTH);
    TaskSpec task =
        low(
            unranked.replace(
                "<!--definitions-->",
                "<schedulingParameterDefinitions name='priority'><defaultValue value='5'/>"
                    + "</schedulingParameterDefinitions>"));
    assertThat(task.priority()).hasValue(5);
    assertThat(HeldBack.of(task)).isEqualTo(HeldBack.NONE);
  }

  @ParameterizedTest
  @CsvSource({"a.b.r, 4", "a/b/r, 4", "c.r, 6", "r, 8"})
  void namespacesTellRunnablesApart(String reference, double time) {
    String runnables =
        """
        <runnables name='r' namespace='a/b?type=Namespace'><activityGraph>WORK(3)</activityGraph></runnables>
        <runnables name='r' namespace='c?type=Namespace'><activityGraph>WORK(5)</activityGraph></runnables>
        <runnables name='r'><activityGraph>WORK(7)</activityGraph></runnables>
        """;
    String call = "<items xsi:type='am:RunnableCall' runnable='" + reference + "?type=Runnable'/>";
    assertThat(work(model(with("sw", runnables).replace("<!--low-->", call)), 0))
        .containsOnly(time);
  }

  @Test
  void theSchemasPrefixIsFree() {
    assertThat(analysed(read(document(MODEL).replace("xsi:", "x:"))))
        .isEqualTo(analysed(model(MODEL)));
  }

  @Test
  void filesThatReferToTheModelBelongToIt() {
    file("limits.amxmi", document("<constraintsModel>LIMIT(high,3)</constraintsModel>"));
    file("interrupts.amxmi", document("<swModel>" + ISR + "</swModel>"));
    TaskSetSpec set = model(MODEL);
    assertThat(set.tasks()).extracting(TaskSpec::name).containsExactly("low", "high", "irq");
    assertThat(set.tasks().get(1).deadline()).contains(Time.parse("3"));
    assertThat(set.tasks()).extracting(HeldBack::of).containsOnly(HeldBack.NONE);
  }

  @Test
  void otherModelsOfTheFolderDoNot() {
    var alone = analysed(model(MODEL));
    file("variant.amxmi", document(MODEL.replace("LIMIT(low,15)", "LIMIT(low,1)")));
    file("other.amxmi", document(MODEL.replace("low", "x").replace("high", "y")));
    file("its-limits.amxmi", document("<constraintsModel>LIMIT(x,3)</constraintsModel>"));
    assertThat(analysed(model(MODEL))).isEqualTo(alone);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<swModel><tasks name='x'/></swModel> | MET",
        "<mappingModel><taskAllocation task='low?type=Task'/></mappingModel> | BOTH",
        "<swModel> | BOTH"
      })
  void aFileThatMayBelongButCannotJoinIsNamed(String sections, HeldBack held) {
    file("part.amxmi", document(sections));
    assertThat(HeldBack.by(low(MODEL), "part.amxmi")).isEqualTo(held);
  }

  @Test
  void twoFilesMayNotAllocateTheSameTask() {
    String mapping = MODEL.substring(MODEL.indexOf("<mappingModel>"));
    file("a.amxmi", document(mapping));
    file("b.amxmi", document(mapping));
    assertRefused(document(MODEL.replace(mapping, "")), "a.amxmi and b.amxmi both state");
  }
}
