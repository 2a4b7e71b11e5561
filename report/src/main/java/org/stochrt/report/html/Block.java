package org.stochrt.report.html;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stochrt.report.table.Emphasis;

/** A part of a section. Its text is plain, and is escaped when the page is written. */
public interface Block {
  /** Returns the template's variables, under the name of the part of it that shows them. */
  Map<String, Object> view();

  /** Returns it as a figure for print, if it is a drawing. */
  default Optional<Figure> figure() {
    return Optional.empty();
  }

  /** Returns a paragraph. */
  static Block paragraph(String text) {
    return () -> Map.of("paragraph", text);
  }

  /** Returns a conclusion that stands out. */
  static Block banner(String text, Emphasis emphasis) {
    return () -> Map.of("banner", Map.of("text", text, "emphasis", emphasis));
  }

  /** Returns a titled list of lower-case clauses, or nothing if there are none. */
  static Block clauses(String title, Emphasis emphasis, List<String> clauses) {
    return () ->
        clauses.isEmpty()
            ? Map.of()
            : Map.of("clauses", Map.of("title", title, "emphasis", emphasis, "items", clauses));
  }
}
