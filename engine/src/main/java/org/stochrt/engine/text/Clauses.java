package org.stochrt.engine.text;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects warnings or notes, and merges those that say the same of several tasks. */
public final class Clauses {

  /** The characters that a list of names may take, so that its clause still fits two lines. */
  private static final int NAMES_WIDTH = 44;

  private final Map<String, Set<String>> namesByClause = new LinkedHashMap<>();

  /** Adds a clause about no task in particular. */
  public void add(String clause) {
    namesByClause.putIfAbsent(clause, new LinkedHashSet<>());
  }

  /** Adds a clause about a task, a chain or a burst. */
  public void about(String name, String clause) {
    namesByClause.computeIfAbsent(clause, key -> new LinkedHashSet<>()).add(name);
  }

  /** Returns each clause after the names that it is about, in the order in which they came. */
  public List<String> list() {
    return namesByClause.entrySet().stream()
        .map(
            entry ->
                entry.getValue().isEmpty()
                    ? entry.getKey()
                    : names(List.copyOf(entry.getValue())) + ": " + entry.getKey())
        .toList();
  }

  /** Returns the first few names, and the number of the others. */
  public static String names(List<String> names) {
    int shown = 1;
    while (shown < names.size()
        && String.join(", ", names.subList(0, shown + 1)).length() <= NAMES_WIDTH) {
      shown++;
    }
    return shown + 1 >= names.size()
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, shown)) + " and " + (names.size() - shown) + " more";
  }
}
