package org.stochrt.formats.text;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stochrt.api.Unit;

/**
 * A column's name, taken apart.
 *
 * @param words the name in lower case, without its unit, with one blank between words
 * @param unit the unit that ends the name, as in {@code time_ms} or {@code Period (ms)}
 * @param note what stands in brackets and is not a unit of time, or the empty string
 */
public record Heading(String words, Optional<Unit> unit, String note) {
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*+)[)\\]]");

  /** Returns a header joined with the row below it, if that row holds only units. */
  public static Optional<List<String>> withUnits(List<String> names, List<String> below) {
    // A name that is merged over both rows stands in both.
    List<String> units =
        below.stream()
            .map(cell -> names.contains(cell) && Unit.find(cell).isEmpty() ? "" : cell)
            .map(CharMatcher.anyOf("()[] ")::trimFrom)
            .toList();
    if (units.size() > names.size()
        || units.stream().noneMatch(cell -> Unit.find(cell).isPresent())
        || !units.stream().allMatch(cell -> cell.matches("-?") || Unit.find(cell).isPresent())) {
      return Optional.empty();
    }
    List<String> joined = new ArrayList<>(names);
    for (int i = 0; i < units.size(); i++) {
      Optional<Unit> unit = Unit.find(units.get(i));
      if (unit.isPresent() && !unit.equals(of(names.get(i)).unit())) {
        joined.set(i, names.get(i) + " (" + unit.get() + ")");
      }
    }
    return Optional.of(joined);
  }

  /** Takes a name apart. */
  public static Heading of(String typed) {
    String name = Words.composed(typed);
    Matcher brackets = BRACKETS.matcher(name);
    String note = brackets.find() ? brackets.group(1).strip().replaceFirst("(?i)^in ", "") : "";
    List<String> words = new ArrayList<>(wordsOf(brackets.replaceAll(" ")));
    Optional<Unit> unit = unit(note, true);
    if (unit.isPresent()) {
      note = "";
    } else if (!words.isEmpty() && !name.matches("(?i).*(per[ _-]|[a-z]{3}s/)s(ec|econd)?")) {
      unit = unit(words.get(words.size() - 1), words.size() > 1);
      if (unit.isPresent()) {
        words.remove(words.size() - 1);
        words.remove("in");
      }
    }
    return new Heading(String.join(" ", words), unit, note);
  }

  /** A column that is just called {@code s} may be anything. */
  public static Optional<Unit> unit(String word, boolean isSuffix) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "nanos", "nsecs" -> Optional.of(Unit.NS);
      case "micros", "usecs" -> Optional.of(Unit.US);
      case "millis", "msecs" -> Optional.of(Unit.MS);
      case "secs" -> Optional.of(Unit.S);
      default -> Unit.find(word).filter(unused -> isSuffix || word.length() > 1);
    };
  }

  private static List<String> wordsOf(String text) {
    return Splitter.onPattern("[^\\p{L}\\p{N}]+")
        .omitEmptyStrings()
        .splitToList(
            text.replaceAll("(?<=\\p{Ll}{2})(?=\\p{Lu}\\p{Ll})", " ").toLowerCase(Locale.ROOT));
  }
}
