package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Extension;
import org.stochrt.api.Option;

/**
 * What every extension must do.
 *
 * @param <T> the kind of extension
 */
public abstract class ExtensionContract<T extends Extension> {
  ExtensionContract() {}

  /** Returns the extension under test. */
  protected abstract T extension();

  /** Users can type its name and its options, and {@code stochrt list} can describe them. */
  @Test
  public void describesItself() {
    T extension = extension();
    List<String> keys = extension.options().stream().map(Option::name).toList();
    Stream.concat(Stream.of(extension.name()), keys.stream())
        .forEach(
            name ->
                assertTrue(
                    name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*"),
                    "'" + name + "' is not lower-case letters, digits and hyphens"));
    assertEquals(Set.copyOf(keys).size(), keys.size(), "an option is declared twice");
    assertFalse(extension.description().isBlank(), "it has no description");
  }
}
