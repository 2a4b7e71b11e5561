package org.stochrt.formats.text;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.workbook.Workbook;

/** A task-set file in memory, with the user's options. */
public record FileSource(Path path, String text, ReadOptions options) implements Source {
  /** Reads and decodes a file. */
  public static FileSource load(Path file, ReadOptions options, Notes notes) {
    try (OpenFile open = OpenFile.of(file, options)) {
      return load(open, options, sheet -> true, notes);
    }
  }

  /** Reads a file, or that sheet of a workbook which holds tasks. */
  public static FileSource load(
      OpenFile open, ReadOptions options, Predicate<Source> holdsTasks, Notes notes) {
    Path file = open.path();
    String text =
        Workbook.isWorkbook(file, options)
            ? Workbook.read(
                file,
                options,
                sheet -> holdsTasks.test(new FileSource(file, sheet, options)),
                notes)
            : open.text(options, notes);
    if (text.isBlank()) {
      throw new InputException(
          Place.of(file.toString()), "the file is empty", "list at least one task in it");
    }
    return new FileSource(file, text, options);
  }

  /** Returns the options that also hold for the files that a source names. */
  public static ReadOptions optionsOf(Source source) {
    return source instanceof FileSource file
        ? file.options
        : source
            .decimalMark()
            .map(ReadOptions.DEFAULT::withDecimalMark)
            .orElse(ReadOptions.DEFAULT);
  }

  /** Returns the file that a source names, relative to its own folder. */
  public static Path resolve(Source source, String name) {
    try {
      // It may have been typed on Windows, or in another Unicode form than the file system keeps.
      String slashed = name.replace('\\', '/');
      return Stream.of(
              name,
              slashed,
              Words.composed(slashed),
              Normalizer.normalize(slashed, Normalizer.Form.NFD))
          .map(source.path()::resolveSibling)
          .filter(Files::exists)
          .findFirst()
          .orElse(source.path().resolveSibling(slashed));
    } catch (InvalidPathException e) {
      throw new InputException(Numbers.quote(name) + " is not a path", "give a file's name");
    }
  }

  @Override
  public Optional<Unit> unit() {
    return options.unit();
  }

  @Override
  public Optional<HighestPriority> highestPriority() {
    return options.highestPriority();
  }

  @Override
  public Optional<Character> decimalMark() {
    return options.decimalMark();
  }
}
