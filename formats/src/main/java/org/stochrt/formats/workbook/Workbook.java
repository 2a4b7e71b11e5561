package org.stochrt.formats.workbook;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileErrors;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;

/** Reads one sheet as text with tabs between its cells, in which line n is row n. */
public final class Workbook {
  private static final CharMatcher BREAK = CharMatcher.anyOf("\t\r\n");

  private record Page(String name, String text, boolean hidesRows) {}

  private record Merged(CellRangeAddress range, String text) {}

  private Workbook() {}

  /** Returns whether a file is a zip archive, as a workbook is. A pipe is left unread. */
  public static boolean isWorkbook(Path file, ReadOptions options) {
    boolean zip = false;
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        zip = Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
      } catch (IOException e) {
        throw FileErrors.unreadable(file, e);
      }
    }
    if (!zip && options.sheet().isPresent() && Files.exists(file)) {
      throw new InputException(
          Place.of(file.toString()), "this is no workbook, so it has no sheets", "name no sheet");
    }
    return zip;
  }

  /**
   * Returns the sheet that the options name, or else the only one that could be meant.
   *
   * @param fits tells the sheet from others, given its text
   */
  public static String read(Path file, ReadOptions options, Predicate<String> fits, Notes notes) {
    Place place = Place.of(file.toString());
    List<Page> pages = place.blame(() -> pages(file, options));
    List<Page> fitting =
        pages.size() == 1 ? pages : pages.stream().filter(p -> fits.test(p.text)).toList();
    if (pages.isEmpty()) {
      throw new InputException(place, "the workbook is empty", "fill a visible sheet");
    }
    if (fitting.size() != 1) {
      throw new InputException(
          place,
          "the workbook has " + pages.size() + " sheets",
          "choose one with --sheet, or with 'sheet:' for a trace in a task-set file: "
              + pages.stream().map(p -> Numbers.quote(p.name)).collect(Collectors.joining(", ")));
    }
    Page page = fitting.get(0);
    if (pages.size() > 1) {
      notes.follow(Convention.ONE_SHEET, Numbers.quote(page.name));
    }
    if (page.hidesRows) {
      notes.follow(Convention.HIDDEN_ROWS);
    }
    return page.text;
  }

  private static List<Page> pages(Path file, ReadOptions options) {
    try {
      var copy = new ReadableCopy(file);
      var formats = new ReadingOptions(Parts.hasStyles(file), false);
      try (var book = new ReadableWorkbook(copy.open(), formats)) {
        List<Page> pages = new ArrayList<>();
        for (Sheet sheet : sheets(book.getSheets().toList(), options.sheet())) {
          Page page =
              page(
                  sheet,
                  Parts.merged(file, sheet.getId()),
                  new CellText(options.decimalMark().orElse('.'), copy.isCalculated()));
          if (!page.text.isBlank()) {
            pages.add(page);
          }
        }
        return pages;
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      // The library has no one exception for a malformed file.
      throw new InputException(
          "this archive is no .xlsx workbook, or is damaged",
          "unpack an archive first, and save a spreadsheet as .xlsx or CSV");
    }
  }

  private static List<Sheet> sheets(List<Sheet> all, Optional<String> wanted) {
    if (wanted.isEmpty()) {
      return all.stream().filter(s -> s.getVisibility() == SheetVisibility.VISIBLE).toList();
    }
    List<String> names = all.stream().map(Sheet::getName).toList();
    return List.of(
        all.stream()
            .filter(
                sheet ->
                    Words.composed(sheet.getName().strip())
                        .equalsIgnoreCase(Words.composed(wanted.get().strip())))
            .findFirst()
            .orElseThrow(() -> InputException.unknown("sheet", wanted.get(), names)));
  }

  private static Page page(Sheet sheet, List<CellRangeAddress> ranges, CellText texts)
      throws IOException {
    var text = new StringBuilder();
    Queue<CellRangeAddress> ahead =
        new PriorityQueue<>(Comparator.comparingInt(CellRangeAddress::getFirstRow));
    ahead.addAll(ranges);
    List<Merged> open = new ArrayList<>();
    boolean hidesRows = false;
    int lines = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> next = rows.iterator(); next.hasNext(); lines++) {
        Row row = next.next();
        Limits.COLUMNS.check(
            row.stream().filter(cell -> cell != null && cell.getValue() != null).count(),
            Place.NOWHERE);
        int gap = Math.max(0, row.getRowNum() - 1 - lines);
        Limits.SHEET_SIZE.check((long) text.length() + gap, Place.NOWHERE);
        lines += gap;
        List<String> cells = new ArrayList<>();
        for (Cell cell : row) {
          cells.add(cell == null ? "" : texts.of(cell));
        }
        fillMerged(cells, lines, ahead, open);
        String line = line(cells);
        hidesRows |= row.isHidden() && !line.isEmpty();
        text.append("\n".repeat(gap)).append(line).append('\n');
      }
    }
    return new Page(sheet.getName(), text.toString(), hidesRows);
  }

  /** A merged cell holds for each of its rows, though only the first stores it. */
  private static void fillMerged(
      List<String> cells, int row, Queue<CellRangeAddress> ahead, List<Merged> open) {
    while (!ahead.isEmpty() && ahead.element().getFirstRow() <= row) {
      CellRangeAddress range = ahead.remove();
      if (range.getFirstRow() == row && range.getFirstColumn() < cells.size()) {
        open.add(new Merged(range, cells.get(range.getFirstColumn())));
      }
    }
    open.removeIf(merged -> merged.range.getLastRow() < row);
    if (!open.isEmpty() && cells.stream().anyMatch(cell -> !cell.isEmpty())) {
      for (Merged merged : open) {
        while (cells.size() <= merged.range.getFirstColumn()) {
          cells.add("");
        }
        cells.set(merged.range.getFirstColumn(), merged.text);
      }
    }
  }

  private static String line(List<String> cells) {
    String line =
        cells.stream()
            .map(cell -> BREAK.replaceFrom(cell, ' '))
            .map(c -> c.contains("\"") ? '"' + c.replace("\"", "\"\"") + '"' : c)
            .collect(Collectors.joining("\t"));
    return CharMatcher.is('\t').trimTrailingFrom(line);
  }
}
