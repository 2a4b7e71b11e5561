package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.stochrt.report.table.Table;

/** A heading and the blocks under it. */
public final class Section {
  private final Map<String, Object> fields = new HashMap<>();
  private final List<Block> blocks = new ArrayList<>();

  /** Starts a section. */
  public Section(String heading) {
    fields.put("heading", heading);
  }

  /** Makes it one that the reader can fold away, and that links reach by its {@code id}. */
  Section folding(String id, boolean open, Table.Cell badge, String summary) {
    fields.put(
        "fold",
        Map.of(
            "id",
            id,
            "open",
            open,
            "badge",
            badge.text(),
            "emphasis",
            badge.emphasis(),
            "summary",
            summary));
    return this;
  }

  /** Adds a block. */
  public Section add(Block block) {
    blocks.add(block);
    return this;
  }

  /** Adds a table. */
  public Section add(Table table) {
    return add(new HtmlTable(table));
  }

  /** Adds a paragraph. */
  public Section say(String text) {
    return add(Block.paragraph(text));
  }

  /** Returns its drawings, with its heading in their names. */
  Stream<Figure> figures() {
    return blocks.stream()
        .flatMap(block -> block.figure().stream())
        .map(
            figure ->
                new Figure(
                    fields.get("heading") + " " + figure.name(), figure.svg(), figure.csv()));
  }

  Map<String, Object> view() {
    Map<String, Object> view = new HashMap<>(fields);
    view.put("blocks", blocks.stream().map(Block::view).toList());
    return view;
  }
}
