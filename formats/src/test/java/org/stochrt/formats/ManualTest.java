package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.stochrt.api.spec.TaskSetSpec;

/** Reads the examples of the manual. */
class ManualTest extends FormatTestBase {
  private static List<String> snippets(String page, String pattern) throws IOException {
    String text = Files.readString(Path.of("../docs", page));
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void eachExampleFileHasItsTwoTasks() throws IOException {
    for (String page : List.of("formats.md", "imported-formats.md")) {
      assertThat(snippets(page, "(?s)```\\w+\\n(.*?)```"))
          .isNotEmpty()
          .allMatch(text -> ticks(read(text)).tasks().size() == 2);
    }
  }

  @Test
  void theMeasurementsAreReadAsTheirPageSays() throws IOException {
    file("steps.csv", snippets("measurements.md", "(?s)```csv\\n(.*?)```").get(0));
    file("timerlat.txt", snippets("measurements.md", "(?s)```text\\n(.*?)```").get(0));
    TaskSetSpec set = read(snippets("measurements.md", "(?s)```yaml\\n(.*?)```").get(0));
    assertThat(work(set, 0)).containsExactly(790, 800, 810);
    assertThat(ticks(set).tasks().get(0).jitter()).isPresent();
  }

  @Test
  void eachDistributionIsRead() throws IOException {
    file("FILE", "value,elapsed,count\n" + "5,7,9\n".repeat(101));
    assertThat(snippets("formats.md", "(?m)^\\| `(\\{.*?)` "))
        .hasSizeGreaterThan(9)
        .allMatch(
            text ->
                work(read("unit: us\ntasks: [{period: 9, execution: " + text + "}]"), 0)[1] > 0);
  }
}
