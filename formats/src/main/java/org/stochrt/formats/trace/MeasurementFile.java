package org.stochrt.formats.trace;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.UnitRemark;
import org.stochrt.formats.tree.JsonTree;
import org.stochrt.formats.tree.Node;

/** An open file of measurements, with what the user said of it and what they are to be told. */
final class MeasurementFile {
  private static final int HEAD = 1000;

  final TraceFile source;
  final Lines lines;

  /** The content, if it is JSON. There are then no lines. */
  final Optional<Node> json;

  /** The first lines, which show who wrote the file. */
  final List<Line> head;

  /** A doubt's direction is that in which the times move the misses, where longer is worse. */
  final Notes notes;

  final UnreadText unread;

  private final Optional<Unit> bareUnit;

  MeasurementFile(TraceFile source, Lines lines, Optional<Unit> bareUnit, Notes notes) {
    this.source = source;
    this.lines = lines;
    this.bareUnit = bareUnit;
    this.notes = notes;
    json = lines.json().map(text -> JsonTree.parse(source.path(), text));
    head = lines.take(HEAD);
    unread = new UnreadText(lines, notes);
  }

  /** Returns the first line of the head that starts like this. */
  Optional<Line> find(Pattern start) {
    return head.stream().filter(line -> start.matcher(line.text()).lookingAt()).findFirst();
  }

  /** Returns the first unit that a comment or title of the head states. */
  Optional<Unit> remarkedUnit() {
    return head.stream().flatMap(line -> UnitRemark.in(line.text()).stream()).findFirst();
  }

  /** Passes on each line, and gives its number to any error. */
  void forEach(Consumer<Line> reader) {
    Iterator<Line> first = head.iterator();
    for (Line line; (line = first.hasNext() ? first.next() : lines.next()) != null; ) {
      try {
        reader.accept(line);
      } catch (InputException e) {
        throw e.at(lines.place(line));
      }
    }
  }

  /** Returns whether the user would have expected this unit, or has named none. */
  boolean isUnitOfSet(Unit unit) {
    return bareUnit.orElse(unit) == unit;
  }

  /** Returns the unit of a tool that writes in this one unless it was told otherwise. */
  Unit usually(Unit unit, String tool) {
    if (source.unit().isEmpty() && !isUnitOfSet(unit)) {
      notes.follow(Convention.TOOLS_UNIT, unit, tool);
    }
    return source.unit().orElse(unit);
  }

  /** Returns the unit that the tool is known to have used, and refuses any other. */
  Unit certainly(Unit unit) {
    if (source.unit().orElse(unit) != unit) {
      throw new InputException(
          "the times in this file are in " + unit + ", not in " + source.unit().get(),
          "state no unit for it; its times are converted");
    }
    return unit;
  }

  /** Refuses a stated column unless it is one of the names for the only column of times. */
  void allowColumn(String names, String remedy) {
    if (source.column().filter(column -> !column.strip().matches(names)).isPresent()) {
      throw new InputException(
          "column '" + source.column().get() + "' of this file holds no samples", remedy);
    }
  }
}
