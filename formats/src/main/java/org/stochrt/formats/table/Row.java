package org.stochrt.formats.table;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.MissRate;
import org.stochrt.formats.imported.Shapes;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Numerals;

/** One row of a task table, read by field. */
final class Row {
  private static final Pattern UNUSED = Pattern.compile("(?i)|-|–|—|-1(\\.0*)?|n/?a|none|null");
  private static final int MOST_DIGITS = 12;
  private static final int KEPT_DIGITS = 7;

  final Place place;
  final String name;
  private final List<String> cells;
  private final TaskTable table;

  Row(List<String> cells, Place place, int number, TaskTable table) {
    this.cells = cells;
    this.place = place;
    this.table = table;
    // Our own CSV, like others, keeps a name from being taken for a formula with an apostrophe.
    String typed = cell(table.header.column(Field.NAME)).replaceFirst("^'(?=[-=+@])", "");
    name = typed.isEmpty() ? "t" + number : typed;
  }

  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** Returns a cell unless it is empty or says "unused". */
  Optional<String> text(Field field) {
    return Optional.of(cell(table.header.column(field)))
        .filter(text -> !UNUSED.matcher(text).matches());
  }

  /** Returns a cell in which −1 is a value like any other, with a decimal point. */
  Optional<String> number(Field field) {
    return numberOrText(field).map(this::plain);
  }

  private Optional<String> numberOrText(Field field) {
    return Optional.of(cell(table.header.column(field)))
        .filter(Numerals::isNumber)
        .or(() -> text(field));
  }

  /** Returns the period if it is written as a rate, such as 50 Hz. */
  Optional<String> periodAsRate() {
    return text(Field.PERIOD).filter(text -> text.matches("(?i).*hz"));
  }

  /** Returns a number with a decimal point. */
  String plain(String text) {
    return table.numerals.plain(text);
  }

  /** Returns a probability. A per cent sign may stand in the cell or in the column's name. */
  Optional<Double> probability(Field field) {
    return limit(field)
        .map(text -> Numbers.probability(table.numerals.fraction(text), "the limit"));
  }

  Optional<MissRate> missRate() {
    return limit(Field.MAX_MISS)
        .map(text -> text.split("(?=/\\p{L}| per )", 2))
        .filter(parts -> parts.length == 2)
        .flatMap(parts -> MissRate.parse(table.numerals.fraction(parts[0].strip()) + parts[1]));
  }

  /** Returns a limit with its own unit, or else that of its column. */
  private Optional<String> limit(Field field) {
    return numberOrText(field)
        .map(text -> text.matches(".*(%|/\\p{L}+| per .*)") ? text : text + limitUnit(field));
  }

  private String limitUnit(Field field) {
    Optional<String> unit = table.header.limitUnit(field);
    if (unit.isEmpty()) {
      table.notes.onTask(
          name,
          Doubt.Effect.EITHER,
          "the limit of %s is in no known unit, and is taken as a share of the jobs",
          "call its column 'max-miss', 'max-miss (%)' or 'max-miss (1/h)'");
    }
    return unit.orElse("");
  }

  /** Returns a time in the unit of the table. */
  Optional<BigDecimal> time(Field field, RoundingMode safe) {
    String typed = cell(table.header.column(field));
    if (text(field).isEmpty() && typed.chars().anyMatch(Character::isLetter)) {
      table.notes.follow(name, Convention.UNUSED_TIME, typed);
    }
    return text(field)
        .map(table.numerals::plain)
        .filter(text -> !UNUSED.matcher(text).matches())
        .map(text -> shortened(amount(field, text), safe));
  }

  /** Returns a time for which 0 means "unused". */
  Optional<BigDecimal> positiveTime(Field field, RoundingMode safe) {
    return time(field, safe).filter(amount -> amount.signum() > 0);
  }

  private BigDecimal amount(Field field, String text) {
    try {
      Time time = Time.parse(text);
      if (time.isRate()) {
        throw new InputException("'" + text + "' is a rate", "give a length of time");
      }
      Optional<Unit> own = time.unit().or(() -> text(Field.UNIT).map(Unit::parse));
      return time.amount().multiply(table.factor(field, own, time.amount().signum() == 0));
    } catch (InputException e) {
      throw new InputException(
          "column " + Numbers.quote(table.header.name(field)) + ": " + e.problem(), e.remedy());
    }
  }

  /** A generator prints 17 digits, and no tick could hold them all. */
  private BigDecimal shortened(BigDecimal printed, RoundingMode safe) {
    BigDecimal amount = Shapes.denoised(printed).stripTrailingZeros();
    if (amount.precision() <= MOST_DIGITS || amount.scale() <= 0) {
      return amount;
    }
    if (safe == RoundingMode.CEILING) {
      table.notes.follow(name, Convention.LONG_DECIMALS);
    } else {
      table.notes.onCore(
          name,
          UNDERSTATES,
          "the long decimals in the timing of %s are cut to 7 digits, which moves releases",
          "round them yourself");
    }
    return amount.round(new MathContext(KEPT_DIGITS, safe));
  }
}
