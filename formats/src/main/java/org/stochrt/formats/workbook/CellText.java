package org.stochrt.formats.workbook;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellAddress;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Numbers;

/**
 * Spells out what a cell means. Its format may make that differ from the number that it stores, and
 * whatever is no plain number or time is spelt so that no reader takes it for one.
 *
 * @param decimalMark that of the numbers in the text
 * @param calculated whether a formula that stores 0 was calculated
 */
record CellText(char decimalMark, boolean calculated) {
  /** What a spreadsheet shows at most; further digits are binary noise. */
  private static final MathContext SHOWN = new MathContext(15);

  private static final MathContext AFTER_DIVISION = new MathContext(12);
  private static final BigDecimal SECONDS_A_DAY = BigDecimal.valueOf(86_400);
  private static final Pattern LITERAL =
      Pattern.compile("\"([^\"]*+)\"|\\\\(.)|\\[\\$([^]-]++)[^]]*+]|([µμ])");
  private static final Pattern PER_JOB =
      Pattern.compile(
          "(\\p{L}++) ?(?:/|per )"
              + " ?(?:job|frame|call|run|op|iter(?:ation)?|cycle|loop|sample|step)");
  private static final CharMatcher PUNCTUATION =
      CharMatcher.whitespace().or(CharMatcher.anyOf("()[]"));
  private static final Pattern DECORATION = Pattern.compile("[_*].|\\[(?![hms]+])[^]]*+]|general");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?i)\\b(?:sum|subtotal|average|median|min|max|stdev|var|count|percentile|quartile)"
              + "[\\w.]*+\\((?:\\d++,)?\\$?([A-Z]++)\\$?\\d*+:\\$?\\1(?![A-Z])");

  String of(Cell cell) {
    Object value = cell.getValue();
    if (cell.getFormula() != null
        && (value == null
            || (!calculated && value instanceof BigDecimal zero && zero.signum() == 0))) {
      return "=" + cell.getFormula();
    }
    if (!(value instanceof BigDecimal number)) {
      return Objects.toString(value, "").strip();
    }
    return summarisesItsColumn(cell) ? "=" + cell.getFormula() : shown(number, cell, decimalMark);
  }

  private static boolean summarisesItsColumn(Cell cell) {
    return cell.getFormula() != null
        && TOTAL
            .matcher(cell.getFormula())
            .results()
            .anyMatch(
                range ->
                    range
                        .group(1)
                        .equalsIgnoreCase(
                            CellAddress.convertNumToColString(cell.getColumnIndex())));
  }

  private static String shown(BigDecimal stored, Cell cell, char mark) {
    BigDecimal number = Numbers.decimal(stored.round(SHOWN).toString(), "a cell");
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    if (format.isEmpty()) {
      // Formats that the library does not list are Asian dates, or currencies.
      int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
      boolean date = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      return (date ? "date " : "") + digits(number, mark);
    }
    String positive = format.split(";", -1)[0].toLowerCase(Locale.ROOT);
    String code = DECORATION.matcher(LITERAL.matcher(positive).replaceAll("")).replaceAll("");
    var label = new StringBuilder();
    LITERAL
        .matcher(positive)
        .results()
        .forEach(
            m ->
                label.append(
                    IntStream.rangeClosed(1, m.groupCount())
                        .mapToObj(m::group)
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining())));
    if (code.matches(".*[dy].*") || (code.contains("m") && !code.matches(".*[hs].*|.*\\[m.*"))) {
      return "date " + digits(number, mark);
    }
    if (code.matches(".*[hms].*")) {
      return digits(number.multiply(SECONDS_A_DAY, AFTER_DIVISION), mark) + " s";
    }
    if (code.contains("%")) {
      return digits(number.movePointRight(2), mark) + "%";
    }
    if (code.matches(".*[0#],+(?![0#,]).*")) {
      return digits(number, mark) + " shown in thousands";
    }
    // A label that is not known stays with the number, and so keeps it from being read as a bare
    // one.
    String word = PUNCTUATION.trimFrom(label);
    Matcher perJob = PER_JOB.matcher(word);
    String unit =
        Heading.unit(perJob.matches() ? perJob.group(1) : word, true)
            .map(Unit::toString)
            .orElse(word.replace("hz", "Hz"));
    return digits(number, mark) + (unit.isEmpty() ? "" : " " + unit);
  }

  /** Exactly three decimals could be taken for thousands. */
  private static String digits(BigDecimal number, char mark) {
    BigDecimal bare = number.stripTrailingZeros();
    String text =
        Math.abs(bare.scale()) > 30
            ? bare.toString()
            : (bare.scale() == 3 ? bare.setScale(4) : bare).toPlainString();
    return text.replace('.', mark);
  }
}
