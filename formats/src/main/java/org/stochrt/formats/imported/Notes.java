package org.stochrt.formats.imported;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/**
 * What a reader assumed and what it left out. Each note is a clause in which {@code %s} stands for
 * the tasks that it is about, so that a thousand tasks give one warning.
 */
public final class Notes {
  private static final int MOST_NAMES = 3;

  private final Map<String, Set<String>> assumed = new LinkedHashMap<>();
  private final Map<String, Set<String>> unmodelled = new LinkedHashMap<>();
  private final Set<String> unmodelledEverywhere = new LinkedHashSet<>();
  private final Map<String, Collection<String>> cores = new HashMap<>();

  /** Notes an assumption about the whole file. */
  public void assume(String clause) {
    assumed.putIfAbsent(clause, new LinkedHashSet<>());
  }

  /** Notes an assumption about a task. */
  public void assume(String task, String clause) {
    assumed.computeIfAbsent(clause, unused -> new LinkedHashSet<>()).add(task);
  }

  /** Notes something left out that could delay any task. */
  public void unmodelled(String clause) {
    unmodelledEverywhere.add(clause);
  }

  /** Notes something left out that could delay a task, and so all that share a core with it. */
  public void unmodelled(String task, String clause) {
    unmodelled.computeIfAbsent(clause, unused -> new LinkedHashSet<>()).add(task);
  }

  /** Says where a task may run. Without this, it may run anywhere. */
  public void runsOn(String task, Collection<String> labels) {
    cores.put(task, labels);
  }

  /** Returns the assumptions so far. */
  public List<String> assumptions() {
    return clauses(assumed);
  }

  /** Builds the task set with these notes in it. */
  public TaskSetSpec finish(TaskSetSpec.Builder set, List<TaskSpec> tasks) {
    if (tasks.isEmpty() && !unmodelled.isEmpty()) {
      throw new InputException(
          "no task is left to analyse: " + String.join(", and ", clauses(unmodelled)),
          "give each task a period of its own");
    }
    assumptions().forEach(set::assume);
    List<TaskSpec.Builder> noted = tasks.stream().map(TaskSpec::toBuilder).toList();
    unmodelledEverywhere.forEach(clause -> noted.forEach(task -> task.unmodelled(clause)));
    unmodelled.forEach(
        (clause, names) -> {
          String text = fill(clause, names);
          Predicate<String> reaches = reach(names);
          for (int i = 0; i < tasks.size(); i++) {
            if (tasks.get(i).core().map(reaches::test).orElse(true)) {
              noted.get(i).unmodelled(text);
            }
          }
        });
    return set.tasks(noted.stream().map(TaskSpec.Builder::build).toList()).build();
  }

  private Predicate<String> reach(Set<String> tasks) {
    Set<String> reached = new HashSet<>();
    for (String task : tasks) {
      Collection<String> own = cores.getOrDefault(task, List.of());
      if (own.isEmpty()) {
        return core -> true;
      }
      reached.addAll(own);
    }
    return reached::contains;
  }

  private static List<String> clauses(Map<String, Set<String>> notes) {
    return notes.entrySet().stream().map(note -> fill(note.getKey(), note.getValue())).toList();
  }

  private static String fill(String clause, Set<String> tasks) {
    return tasks.isEmpty() ? clause : clause.replace("%s", list(tasks));
  }

  /** Returns a few names in plain words, such as {@code a, b, c and 4 more}. */
  public static String list(Collection<String> names) {
    List<String> shown =
        new ArrayList<>(
            names.stream().limit(MOST_NAMES + (names.size() == MOST_NAMES + 1 ? 1 : 0)).toList());
    if (shown.size() < names.size()) {
      shown.add(names.size() - shown.size() + " more");
    }
    String last = shown.remove(shown.size() - 1);
    return shown.isEmpty() ? last : String.join(", ", shown) + " and " + last;
  }
}
