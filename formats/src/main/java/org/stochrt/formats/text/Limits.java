package org.stochrt.formats.text;

import java.util.Locale;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** The most that a reader takes, set well above real use and within a heap of 512 MB. */
public enum Limits {
  FILE_SIZE(32 << 20, "bytes in a task-set file"),
  TRACE_SIZE(4L << 30, "characters in a trace"),
  WORKBOOK_SIZE(256 << 20, "bytes in a workbook, once unpacked"),
  SHEET_SIZE(32 << 20, "characters in a sheet"),
  JSON_SIZE(32 << 20, "characters in a JSON file of measurements"),
  LINE_LENGTH(1 << 20, "characters in a row"),
  EMPTY_LINES(2_000_000, "lines that are empty or comments, beyond two for each row"),
  COLUMNS(2_000, "columns"),
  NESTING(64, "levels of nesting"),
  VALUES(1_000_000, "values, elements or cells, with each YAML alias counted in full"),
  TASKS(20_000, "tasks"),
  THREADS(300_000, "threads in a scheduler trace"),
  SAMPLES(25_000_000, "samples"),
  HISTOGRAM_ROWS(1_000_000, "rows of histograms"),
  NUMBER_LENGTH(100, "characters in a number");

  private final long most;
  private final String what;

  Limits(long most, String what) {
    this.most = most;
    this.what = what;
  }

  /** Returns the largest count allowed. */
  public long most() {
    return most;
  }

  /** Refuses a count beyond the limit. */
  public void check(long count, Place place) {
    if (count > most) {
      throw new InputException(
          place,
          String.format(Locale.ROOT, "there are more than %,d %s", most, what),
          "that is the limit, so make the input smaller");
    }
  }
}
