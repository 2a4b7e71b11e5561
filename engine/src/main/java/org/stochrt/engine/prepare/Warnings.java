package org.stochrt.engine.prepare;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Task;

/** Collects warnings, and merges those that say the same of several tasks. */
public final class Warnings {
  private static final int MOST_NAMES = 6;

  private final Map<String, Set<String>> tasksByClause = new LinkedHashMap<>();

  public void add(String clause) {
    tasksByClause.putIfAbsent(clause, new LinkedHashSet<>());
  }

  public void about(Task task, String clause) {
    about(task.name(), clause);
  }

  public void about(String name, String clause) {
    tasksByClause.computeIfAbsent(clause, key -> new LinkedHashSet<>()).add(name);
  }

  public List<String> list() {
    return tasksByClause.entrySet().stream()
        .map(
            entry ->
                entry.getValue().isEmpty()
                    ? entry.getKey()
                    : names(entry.getValue()) + ": " + entry.getKey())
        .toList();
  }

  private static String names(Set<String> tasks) {
    return tasks.stream().limit(MOST_NAMES).collect(Collectors.joining(", "))
        + (tasks.size() > MOST_NAMES ? " and " + (tasks.size() - MOST_NAMES) + " more" : "");
  }
}
