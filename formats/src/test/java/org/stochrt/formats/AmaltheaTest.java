package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.Time;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.ticks.Quantizer;

class AmaltheaTest extends FormatTestBase {
  private static final String CONSTANT =
      "<default xsi:type=\"am:DiscreteValueConstant\" value=\"100000\"/>";
  private static final String CALL =
      "<items xsi:type=\"am:RunnableCall\" runnable=\"filter?type=Runnable\"/>";

  private final String xml = fixture("current.amxmi");

  @Test
  void cyclesBecomeTimeAtEachCoresFrequency() {
    TaskSetSpec set = read(xml);
    assertThat(set.tasks()).extracting(TaskSpec::name).containsExactly("fast loop", "slow");
    assertThat(set.tasks())
        .extracting(task -> task.core().orElseThrow())
        .containsExactly("big", "little");
    assertThat(work(set, 0)).containsOnly(0.5);
    assertThat(work(set, 1)).containsExactly(new double[] {2, 2.5, 4}, within(1e-3));
    assertThat(set.tasks().get(0).priority()).hasValue(7);
    assertThat(set.tasks().get(0).deadline()).contains(Time.parse("4"));
    assertThat(set.tasks().get(0).offset()).contains(Time.parse("0.25"));
    assertThat(set.tasks().get(1).priority()).hasValue(3);
    assertThat(set.tasks().get(1).preemptible()).isFalse();
    assertThat(set.highestPriority()).isEqualTo(HighestPriority.HIGHEST_NUMBER);
    assertThat(set.assumptions().toString()).contains("add up to 6");
    assertThat(set.tasks()).allMatch(task -> task.unmodelled().isEmpty());
  }

  @Test
  void statisticsAreABetaWhoseShapesAddUpToSix() {
    Quantizer.Quantized system = ticks(read(xml));
    double sd =
        system
            .cores()
            .get(0)
            .timebase()
            .toUnit(Math.sqrt(system.tasks().get(1).execution().variance()));
    assertThat(sd).isCloseTo(2 * Math.sqrt(1.5 * 4.5 / (36 * 7)), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DiscreteValueUniformDistribution\" | 1.5",
        "DiscreteValueBoundaries\" samplingType=\"WorstCase\" | 2",
        "DiscreteValueGaussDistribution\" mean=\"300000\" sd=\"50000\" | 1.5",
        "DiscreteValueBetaDistribution\" alpha=\"2\" beta=\"6\" | 1.25",
        "DiscreteValueWeibullEstimatorsDistribution\" average=\"260000\" pRemainPromille=\"50\" |"
            + " 1.3"
      })
  void keepsTheAverageAndTheUpperBound(String type, double mean) {
    double[] work =
        work(
            read(
                xml.replace(
                    CONSTANT,
                    "<default lowerBound=\"200000\" upperBound=\"400000\" xsi:type=\"am:"
                        + type
                        + "/>")),
            0);
    assertThat(work[1]).isCloseTo(mean, within(1e-3));
    assertThat(work[2]).isEqualTo(2);
  }

  /** With e^−3 beyond the bound and this cut mean, the Weibull is the exponential of mean 1/3. */
  @Test
  void aWeibullLeavesThePromilleBeyondItsUpperBound() {
    double beyond = Math.exp(-3);
    String deviation =
        "<default xsi:type=\"am:DiscreteValueWeibullEstimatorsDistribution\" upperBound=\"200000\" average=\"%s\" pRemainPromille=\"%s\"/>"
            .formatted(200_000 * (1 / 3.0 - beyond / (1 - beyond)), 1000 * beyond);
    Distribution time = ticks(read(xml.replace(CONSTANT, deviation))).tasks().get(0).execution();
    assertThat(time.survival(time.max() / 2))
        .isCloseTo((Math.exp(-1.5) - beyond) / (1 - beyond), within(1e-7));
  }

  private TaskSetSpec withActivity(String items) {
    return read(xml.replace("<!-- more -->", items.replace("CALL", CALL)));
  }

  @Test
  void branchesAreMixedOrTakenAtTheirLongest() {
    String entries =
        "<entries probability=\"75\"/><entries probability=\"25\">CALL CALL</entries></items>";
    assertThat(work(withActivity("<items xsi:type=\"am:ProbabilitySwitch\">" + entries), 0))
        .containsExactly(0.5, 0.75, 1.5);
    assertThat(work(withActivity("<items xsi:type=\"am:Switch\">" + entries), 0)).containsOnly(1.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"WaitEvent", "SemaphoreAccess", "WhileLoop", "Novelty"})
  void whatCouldDelayIsNamedOnItsCoreOnly(String type) {
    TaskSetSpec set = withActivity("<items xsi:type=\"am:" + type + "\"/>");
    assertThat(set.tasks().get(0).unmodelled()).singleElement().asString().contains("fast loop");
    assertThat(set.tasks().get(1).unmodelled()).isEmpty();
  }

  @Test
  void aTriggeredTaskKeepsItsLoad() {
    TaskSetSpec set =
        read(
            xml.replace("stimuli=\"t20", "stimuli=\"chain")
                .replace(
                    "<!-- more -->",
                    "<items xsi:type=\"am:InterProcessTrigger\""
                        + " stimulus=\"chain?type=InterProcessStimulus\"/>"));
    assertThat(time(set.tasks().get(1).period())).isEqualTo("15");
    assertThat(set.tasks().get(1).unmodelled().toString()).contains("by another task");
  }

  @Test
  void readsTheFirstVersionWithInstructionsAndQuartzes() {
    TaskSetSpec set = read(fixture("early.amxmi"));
    assertThat(work(set, 0)).containsExactly(new double[] {1.5, 2, 2.5}, within(2e-3));
    assertThat(set.tasks().get(0).priority()).hasValue(4);
    assertThat(set.policy().name()).isEqualTo("edf");
  }

  @Test
  void takesMissingSectionsFromTheFolder() {
    int from = xml.indexOf("<hwModel>");
    int to = xml.indexOf("<osModel>");
    String head = xml.substring(0, xml.indexOf("<swModel>"));
    file("hw.amxmi", head + xml.substring(from, to) + "</am:Amalthea>");
    String rest =
        (xml.substring(0, from) + xml.substring(to))
            .replace(
                " responsibility=\"big?type=ProcessingUnit\"/>",
                "><responsibility href=\"amlt:/#big?type=ProcessingUnit\"/></schedulerAllocation>");
    assertThat(analysed(read(rest))).isEqualTo(analysed(read(xml)));
  }

  @Test
  void refusesWhatCannotBeTurnedIntoTime() {
    assertRefused(xml.replace("value=\"200\" unit=\"MHz\"", ""), "no frequency");
    assertRefused(xml.replace("name=\"filter\"", "name=\"other\""), "'filter'");
    assertRefused(xml.replace("<!-- inner -->", CALL), "nesting");
    assertRefused(xml.replace("amalthea/3.0.0", "amalthea/0.7.0"), "0.7.2");
  }
}
