package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** What users rely on in a {@link Format}. */
public abstract class FormatContract extends ExtensionContract<Format> {
  private static final int DAMAGED_COPIES = 200;

  private record Text(String text) implements Source {
    @Override
    public Path path() {
      return Path.of("example");
    }

    @Override
    public Optional<Unit> unit() {
      return Optional.empty();
    }

    @Override
    public Optional<HighestPriority> highestPriority() {
      return Optional.empty();
    }

    @Override
    public Optional<Character> decimalMark() {
      return Optional.empty();
    }
  }

  /** Creates the contract. */
  protected FormatContract() {}

  /** Returns the text of a small file in this format, which names no other file. */
  protected abstract String example();

  /** It knows its own files, and leaves others alone. */
  @Test
  public void recognisesItsOwnFiles() {
    assertTrue(
        extension().recognise(new Text(example())).compareTo(Format.Match.LIKELY) >= 0,
        "it does not recognise its example");
    for (String other : List.of("", "Some words.\n", "<html></html>\n", "1\n2\n3\n")) {
      assertTrue(
          extension().recognise(new Text(other)).compareTo(Format.Match.LIKELY) < 0,
          "it claims '" + other + "'");
    }
  }

  /** A damaged file gives a task set or an {@link InputException}, and nothing else. */
  @Test
  public void refusesDamageCleanly() {
    var random = new SplittableRandom(1);
    String whole = example();
    for (int i = 0; i < DAMAGED_COPIES; i++) {
      int from = random.nextInt(whole.length());
      int to = i % 4 == 0 ? whole.length() : Math.min(whole.length(), from + random.nextInt(6));
      var damaged =
          new Text(
              whole.substring(0, from)
                  + List.of("", "x", "-", "\n", "9e999").get(random.nextInt(5))
                  + whole.substring(to));
      assertDoesNotThrow(() -> extension().recognise(damaged), damaged.text());
      assertDoesNotThrow(() -> readsOrRefuses(damaged), damaged.text());
    }
  }

  private boolean readsOrRefuses(Source source) {
    try {
      return !extension().read(source).tasks().isEmpty();
    } catch (InputException refused) {
      return false;
    }
  }

  /** If it writes, it reads back the same tasks. */
  @Test
  public void readsWhatItWrites() {
    Format format = extension();
    TaskSetSpec read = format.read(new Text(example()));
    if (format.canWrite()) {
      TaskSetSpec again =
          format.read(new Text(format.write(read, Optional.empty(), warning -> {})));
      assertEquals(
          read.tasks().stream().map(TaskSpec::name).toList(),
          again.tasks().stream().map(TaskSpec::name).toList());
    }
  }
}
