package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.Level;
import org.stochrt.model.ticks.Quantizer;

class SimsoTest extends FormatTestBase {
  private final String xml = fixture("simso.xml");

  @Test
  void readsTasksInMillisecondsWithTheHighestNumberFirst() {
    TaskSetSpec set = read(xml);
    assertThat(set.unit()).contains(Unit.MS);
    assertThat(Level.inRankOrder(ticks(set).cores().get(0)))
        .extracting(Task::name)
        .containsExactly("b", "a", "c");
    assertThat(ticks(set).tasks())
        .extracting(Task::onMiss)
        .containsExactly(OnMiss.ABORT, OnMiss.CONTINUE, OnMiss.ABORT);
    assertThat(set.tasks().get(1).offset()).contains(Time.parse("2.5"));
    assertThat(work(set, 0)).containsOnly(6);
    assertThat(set.assumptions()).isEmpty();
  }

  @Test
  void aProcessorKeepsItsSpeed() {
    assertThat(read(xml.replace("speed=\"1.0\"", "speed=\"0.7\"")).processors().get(0).speed())
        .isEqualByComparingTo("0.7");
  }

  @Test
  void acetIsCappedAndNotConditioned() {
    Quantizer.Quantized system = ticks(read(xml.replace("etm=\"wcet\"", "etm=\"acet\"")));
    Distribution time = system.tasks().get(0).execution();
    // One deviation lies between the mean and the cap: E min(X, 6) = 5 − (φ(1) − Q(1)).
    assertThat(time.survival(time.max() - 1)).isCloseTo(0.158655, within(5e-4));
    assertThat(system.cores().get(0).timebase().toUnit(time.mean()))
        .isCloseTo(5 - 0.083315, within(1e-3));
  }

  @Test
  void petCountsInCycles() {
    assertThat(work(read(xml.replace("etm=\"wcet\"", "etm=\"pet\"")), 0)).containsExactly(2, 3, 6);
  }

  private String onTwoProcessors(String scheduler) {
    return xml.replace("schedulers.FP", "schedulers." + scheduler)
        .replace("</processors>", "<processor id=\"2\" name=\"Q\"/></processors>");
  }

  /** The utilizations are 0.6, 0.2 and 0.3. */
  @ParameterizedTest
  @CsvSource({"P_RM, PQQ, 1", "P_EDF, PQP, 1", "P_EDF2, PPQ, 1", "RM, '', 2", "EDF_mono, '', 1"})
  void partitionsAsTheSchedulerDoes(String scheduler, String cores, int shared) {
    TaskSetSpec set = read(onTwoProcessors(scheduler));
    assertThat(
            set.tasks().stream().map(task -> task.core().orElse("")).collect(Collectors.joining()))
        .isEqualTo(cores);
    assertThat(set.cores()).isEqualTo(shared);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "priority=\"2\" | priority=\"3\" | tie",
        "priority=\"2\" | priority=\"1\" | tie, phase",
        "schedulers.FP | schedulers.EDF | tie, phase",
        "speed=\"1.0\" | speed=\"0.7\" | understates if late"
      })
  void simsosOwnOrderAndAbortsAreDoubts(String from, String to, String effects) {
    assertThat(effects(read(xml.replace(from, to)), "")).isEqualTo(effects);
  }

  @Test
  void sporadicTasksFollowTheirDates() {
    String sporadic =
        xml.replace(
            "name=\"c\"", "name=\"c\" task_type=\"Sporadic\" list_activation_dates=\"DATES\"");
    TaskSpec dated = read(sporadic.replace("DATES", "50, 5, 20")).tasks().get(2);
    assertThat(values(((DistributionSpec.Samples) dated.period()).trace()))
        .containsExactly(15.0, 30.0);
    assertThat(dated.offset()).contains(Time.parse("5"));
    assertThat(read(sporadic.replace("DATES", "50")).tasks())
        .hasSize(2)
        .allMatch(task -> task.unmodelled().toString().contains("single job"));
  }

  @ParameterizedTest
  @CsvSource({
    "overhead=\"0\", overhead=\"9\", overheads",
    "schedulers.FP, schedulers.PD2, PD2",
    "etm=\"wcet\", etm=\"cache\", cache"
  })
  void whatCouldDelayIsNamed(String from, String to, String cause) {
    assertThat(read(xml.replace(from, to)).tasks().get(0).unmodelled())
        .singleElement()
        .asString()
        .contains(cause);
  }

  @Test
  void resolvesNoEntity() {
    String entity = file("name.txt", "private").toUri().toString();
    String dtd = file("names.dtd", "<!ENTITY e \"private\">").toUri().toString();
    String body = xml.substring(xml.indexOf("<simulation")).replace("</tasks>", "&e;</tasks>");
    assertRefused(
        "<!DOCTYPE simulation [<!ENTITY e SYSTEM \"" + entity + "\">]>" + body, "entities");
    String external =
        "<!DOCTYPE simulation SYSTEM \"" + dtd + "\">" + body.replace("name=\"a\"", "name=\"&e;\"");
    assertRefused(external, "DOCTYPE");
    assertRefused("<simulation>" + "<a>".repeat(100), "nesting");
    assertRefused(xml.replace("WCET=\"6\"", "WCET=\"six\""), ":7:", "'six'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"wcet", "acet", "pet"})
  void writingAndReadingChangesNothing(String model) {
    for (String text :
        List.of(xml, onTwoProcessors("EDF"), onTwoProcessors("P_EDF"), onTwoProcessors("P_RM"))) {
      TaskSetSpec set =
          read(
              text.replace("etm=\"wcet\"", "etm=\"" + model + "\"")
                  .replaceAll(text.equals(xml) ? "^$" : " priority=\"\\d\"", ""));
      assertThat(analysed(read(write("simso", set)))).isEqualTo(analysed(set));
    }
  }

  @Test
  void writesOtherUnitsAndContinuousTimesTheSafeWay() {
    List<String> warnings = new ArrayList<>();
    TaskSetSpec set =
        read(
            "unit: us\n"
                + "tasks: [{name: a & b, period: 2ms, max-miss: 0, execution: {uniform: [100,"
                + " 900]}}]");
    TaskSetSpec back =
        read(installed(Format.class, "simso").write(set, Optional.of(folder), warnings::add));
    assertThat(back.tasks().get(0).name()).isEqualTo("a & b");
    assertThat(time(back.tasks().get(0).period())).isEqualTo("2");
    assertThat(work(back, 0)[1]).isBetween(0.5, 0.501);
    assertThat(warnings.toString()).contains("pet", "rounded up", "limit");
    assertThatThrownBy(() -> write("simso", read("tasks: [{period: 4, execution: 1, jitter: 1}]")))
        .hasMessageContaining("jitter");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "Yes", "1", ""})
  void onlyYesAborts(String word) {
    TaskSetSpec set = read(xml.replace("\"no\"", "\"" + word + "\""));
    assertThat(set.tasks().get(1).onMiss()).contains(OnMiss.CONTINUE);
    assertThat(set.assumptions().toString()).contains("late jobs of b run on");
    assertThat(ticks(read(xml.replace("\"no\"", "\"yes\""))).tasks())
        .allMatch(task -> task.onMiss() == OnMiss.ABORT);
  }

  @ParameterizedTest
  @CsvSource({"float, 0.2, 0.15, 0.25, cab", "float, 1e20, -0.5, 2.0, acb", "str, 9, 10, 8, acb"})
  void prioritiesCompareAsTheirType(String type, String a, String b, String c, String order) {
    String text =
        xml.replace("type=\"int\"", "type=\"" + type + "\"")
            .replace("priority=\"2\"", "priority=\"" + a + "\"")
            .replace("priority=\"3\"", "priority=\"" + b + "\"")
            .replace("priority=\"1\"", "priority=\"" + c + "\"");
    assertThat(Level.inRankOrder(ticks(read(text)).cores().get(0)))
        .extracting(Task::name)
        .containsExactly(order.split(""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "name=\"c\" | name=\"c\" jitter=\"1\" | `'jitter' in 'task' of c` | BOTH",
        "etm= | tick=\"1\" etm= | 'tick' in 'simulation' | BOTH",
        "overhead=\"0\"/> | ><field name=\"k\"/></sched> | 'field' in 'sched' | BOTH",
        "</processors> | 2</processors> | '#text' in 'processors' | BOTH",
        "name=\"c\" | name=\"c\" mix=\"0.5\" base_cpi=\"1\" preemption_cost=\"9\" | `` | NONE",
        "class=\"simso.schedulers.FP\" | className=\"mine/FP.py\" | own file | BOTH",
        "name=\"c\" | name=\"c\" task_type=\"Sporadic\" list_activation_dates=\"0, 9\" | for ever"
            + " | VIOLATED"
      })
  void eachGuessHoldsBackTheVerdictThatItCouldFalsify(
      String from, String to, String cause, HeldBack held) {
    assertThat(HeldBack.by(read(xml.replace(from, to)).tasks().get(2), cause)).isEqualTo(held);
  }
}
