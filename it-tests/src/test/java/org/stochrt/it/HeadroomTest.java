package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.engine.Headroom;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.TaskSetFiles;

class HeadroomTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void eachFactorIsSetByTheTaskThatGivesWayFirst(int threads, @TempDir Path folder)
      throws IOException {
    // The responses are 2, 2 + 3 and, once they pass 10, 2 · 2 + 3 + 4.
    Path file =
        Files.writeString(
            folder.resolve("set.yaml"),
            """
            tasks:
              - {name: a, period: 10, execution: 2, max-miss: 0}
              - {name: b, period: 20, execution: 3, deadline: 8, max-miss: 0}
              - {name: c, period: 20, execution: 4, max-miss: 0}
            """);
    Headroom found =
        Stochrt.create().headroom(TaskSetFiles.read(file), Settings.DEFAULT.withThreads(threads));
    assertMargin(found.overall(), 8.0 / 5, "b");
    assertThat(found.tasks()).hasEntrySatisfying("a", own -> assertMargin(own, 5.0 / 2, "b"));
    assertThat(found.tasks()).hasEntrySatisfying("b", own -> assertMargin(own, 6.0 / 3, "b"));
    assertThat(found.tasks()).hasEntrySatisfying("c", own -> assertMargin(own, 13.0 / 4, "c"));
  }

  /** A millionth of these times needs more than 2^53 ticks. */
  @Test
  void aFactorThatNoTickHoldsIsOpenAndNoError(@TempDir Path folder) {
    Path file =
        Run.write(
            folder,
            "set.yaml",
            "{unit: ms, tasks: [{period: 900000, execution: 1.000001, max-miss: 0.1, unmodelled: [a"
                + " bus]}]}");
    Run run = Run.of("headroom", file, "--effort quick --format json");
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.json().get("verdictBeyond").asText()).isEqualTo("unknown");
  }

  private static void assertMargin(Margin margin, double exact, String task) {
    assertThat(margin.factor()).isBetween(exact / 1.01, exact);
    assertThat(margin.limitedBy()).hasValue(task);
  }
}
