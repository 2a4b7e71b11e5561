package org.stochrt.formats.trace;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;

/** What the name of a column of measurements says about it. */
final class ColumnNames {
  private static final Pattern SERIES =
      Pattern.compile(
          "(thread|task|process|command|benchmark|function|callback|topic|series)( ?(id|name|no))?"
              + "|tid|pid|comm|cmd|name");
  private static final Pattern NO_TIME =
      Pattern.compile(
          "(.* )?(id|count|size|bytes|seq|sequence|iterations|priority|prio|temperature|timestamp)"
              + "|n|no|nr|number|frame|job|core|lost");

  private ColumnNames() {}

  /** Returns the column, from 0, that the user named or gave the number of. */
  static int find(String typed, List<String> header, int width) {
    String column = typed.strip();
    if (column.matches("[1-9]\\d{0,5}") && Integer.parseInt(column) <= width) {
      return Integer.parseInt(column) - 1;
    }
    Heading wanted = Heading.of(column);
    List<Predicate<String>> tests =
        List.of(
            column::equals,
            name -> Words.composed(column).equalsIgnoreCase(Words.composed(name)),
            name -> Heading.of(name).equals(wanted),
            name -> wanted.unit().isEmpty() && Heading.of(name).words().equals(wanted.words()));
    for (Predicate<String> test : tests) {
      int[] found =
          IntStream.range(0, header.size()).filter(i -> test.test(header.get(i))).toArray();
      if (found.length == 1) {
        return found[0];
      }
      if (found.length > 1) {
        throw new InputException(
            "several columns are called " + Numbers.quote(column), "give the column's number");
      }
    }
    if (header.isEmpty() || column.matches("-?\\d+")) {
      throw new InputException(
          "there is no column " + Numbers.quote(column), "give a number from 1 to " + width);
    }
    throw InputException.unknown("column", column, header);
  }

  /** Returns whether it tells whose sample a row is. */
  static boolean isSeries(String name) {
    return matches(SERIES, name);
  }

  /** Returns whether it holds something other than lengths of time. */
  static boolean isNoTime(String name) {
    return matches(NO_TIME, name) || Heading.of(name).words().matches("time ?stamp");
  }

  static boolean isUnit(String name) {
    return Heading.of(name).words().matches("(.* )?(time)?units?");
  }

  private static boolean matches(Pattern words, String name) {
    Heading heading = Heading.of(name);
    return heading.unit().isEmpty() && words.matcher(heading.words()).matches();
  }
}
