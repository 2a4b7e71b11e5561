package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The search for budgets, on sets whose answer follows from one long job. */
class BudgetTest {
  private static final String HEAD = "unit: ms\ntasks:\n";

  @TempDir private Path folder;

  /** A job of 7 ms must fit in two budgets. One of 9 ms is rare enough to miss. */
  private static String task(String name, Object budget, String more) {
    return "  - {name: %s, period: 20, execution: {1: 0.9, 7: 0.095, 9: 0.005},".formatted(name)
        + " reservation: {budget: %s, period: 10}%s}\n".formatted(budget, more);
  }

  private Run budget(String text, String options) {
    return Run.of("budget", Run.write(folder, "set.yaml", text), options);
  }

  @Test
  void givesTheBudgetInNanosecondsAndTheTotal() {
    String set = HEAD + task("a", 5, ", max-miss: 0.01") + task("b", 4.5, ", max-miss: 0");
    Run run = budget(set, "--format json");
    JsonNode json = run.json();
    assertThat(run.status()).isZero();
    assertThat(json.at("/tasks/0/budget").asDouble()).isEqualTo(3.5);
    assertThat(json.at("/tasks/0/verdictBelow").asText()).isEqualTo("violated");
    assertThat(json.at("/tasks/0/scan").isNull()).isTrue();
    assertThat(json.at("/tasks/1/runtimeNs").asLong()).isEqualTo(4_500_000);
    assertThat(json.at("/bandwidth").asDouble()).isEqualTo(0.8);
    assertThat(budget(set, "--task a").out())
        .contains("--sched-runtime 3500000 --sched-deadline 10000000 --sched-period 10000000 0")
        .doesNotContain("4500000");
    assertThat(budget(set, "--unit ms --format csv").out()).contains("a,,limits,3.5,5,10,ms,0.35");
  }

  @Test
  void aLaterTaskMakesRoomForAnEarlierOne() {
    Run run =
        budget(
            HEAD + task("a", 1, ", max-miss: 0.01") + task("b", 8, ", max-miss: 0.01"),
            "--format json");
    assertThat(run.json().at("/tasks/0/budget").asDouble()).isEqualTo(3.5);
    assertThat(run.json().at("/failing")).isEmpty();
    assertThat(run.status()).as("the stated budgets fail").isOne();
  }

  @Test
  void saysSoWhenNoBudgetFits() {
    Run run =
        budget(
            HEAD + task("a", 2, ", max-miss: 0.01") + task("b", 7, ""), "--task a --format json");
    assertThat(run.json().at("/tasks/0/budget").isNull()).isTrue();
    assertThat(run.json().at("/failing/0").asText()).isEqualTo("a");
    assertThat(run.status()).isOne();
  }

  @Test
  void keepsToAStatedTick() {
    Run run =
        budget("resolution: 1ms\n" + HEAD + task("a", 5, ", max-miss: 0.01"), "--format json");
    assertThat(run.json().at("/tasks/0/budget").asDouble()).isEqualTo(4);
  }

  /** The mean job is 1.61 ms in two server periods. */
  @Test
  void withNoLimitTheBudgetKeepsUpWithTheMeanLoad() {
    JsonNode json = budget(HEAD + task("a", 5, ""), "--format json").json();
    assertThat(json.at("/tasks/0/criterion").asText()).isEqualTo("stability");
    assertThat(json.at("/tasks/0/budget").asDouble()).isEqualTo(0.806);
  }

  /** Every job starts a server afresh, and must end within its first budget. */
  @Test
  void scansWhereReleasesFallInsideServerPeriods() {
    String set =
        "tasks:\n  - {name: a, period: 15, deadline: 8, execution: {1: 0.5, 2: 0.5}, max-miss: 0.1,"
            + " reservation: {budget: 3, period: 10}}\n";
    JsonNode json = budget(set, "--effort quick --format json").json();
    assertThat(json.at("/tasks/0/budget").asDouble()).isEqualTo(2);
    assertThat(json.at("/tasks/0/scan/to").asDouble()).isEqualTo(1.99);
    assertThat(json.at("/tasks/0/chrt").isNull()).isTrue();
  }

  @Test
  void needsAReservation() {
    Run run = Run.of("budget", Run.PAPER);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no task has a reservation");
  }
}
