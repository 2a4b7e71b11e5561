package org.stochrt.formats.text;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;

/** Reads words that stand for a choice, in any letter case. */
public final class Words {
  private Words() {}

  /** Returns a key or word in lower case, with hyphens. */
  public static String normal(String text) {
    return text.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
  }

  /** Returns a name in the Unicode form in which names are compared. */
  public static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Returns the choice whose {@code toString} is this text. */
  public static <E> E choice(String text, String what, List<E> choices) {
    List<String> names = choices.stream().map(Object::toString).toList();
    int index = names.indexOf(normal(text));
    if (index < 0) {
      throw InputException.unknown("value of " + what, text, names);
    }
    return choices.get(index);
  }

  /** Reads yes or no. */
  public static boolean flag(String text, String what) {
    return switch (normal(text)) {
      case "yes", "y", "on", "1" -> true;
      case "no", "n", "off", "0" -> false;
      default -> choice(text, what, List.of(true, false));
    };
  }

  /** Reads {@code point} or {@code comma}. */
  public static char decimalMark(String text) {
    return choice(text, "decimal-mark", List.of("point", "comma")).equals("point") ? '.' : ',';
  }

  /** Reads the name of an encoding. */
  public static Charset encoding(String name) {
    try {
      return Charset.forName(name.strip());
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "unknown encoding " + Numbers.quote(name),
          "give one such as UTF-8, UTF-16 or windows-1252");
    }
  }

  /** Reads what becomes of a late job. */
  public static OnMiss onMiss(String text) {
    return choice(text, "on-miss", List.of(OnMiss.values()));
  }
}
