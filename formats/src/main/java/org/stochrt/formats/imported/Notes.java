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

  private enum Reach {
    TASK,
    CORE,
    ALL
  }

  private record Guess(Bias bias, Reach reach, String clause) {}

  private final Map<String, Set<String>> assumed = new LinkedHashMap<>();
  private final Map<Guess, Set<String>> guesses = new LinkedHashMap<>();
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
    subjects(Bias.UNDERSTATES, Reach.ALL, clause);
  }

  /** Notes something left out that could delay a task, and so all that share a core with it. */
  public void unmodelled(String task, String clause) {
    subjects(Bias.UNDERSTATES, Reach.CORE, clause).add(task);
  }

  /** Notes a guess that could overstate the misses of a task and all that share a core with it. */
  public void overstated(String task, String clause) {
    subjects(Bias.OVERSTATES, Reach.CORE, clause).add(task);
  }

  /** Notes a guess that could move the misses of any task either way. */
  public void guess(String clause) {
    subjects(Bias.EITHER, Reach.ALL, clause);
  }

  /** Notes a guess that could move the misses on a task's core either way. */
  public void guess(String task, String clause) {
    subjects(Bias.EITHER, Reach.CORE, clause).add(task);
  }

  /** Notes a guess that affects no task but the one with this name in the task set. */
  public void only(String task, Bias bias, String clause) {
    subjects(bias, Reach.TASK, clause).add(task);
  }

  private Set<String> subjects(Bias bias, Reach reach, String clause) {
    return guesses.computeIfAbsent(new Guess(bias, reach, clause), unused -> new LinkedHashSet<>());
  }

  /** Says where a task may run. Without this, it may run anywhere. */
  public void runsOn(String task, Collection<String> labels) {
    cores.put(task, labels);
  }

  /** Returns the assumptions so far. */
  public List<String> assumptions() {
    return assumed.entrySet().stream().map(note -> fill(note.getKey(), note.getValue())).toList();
  }

  /** Returns the notes so far that hold back a verdict. */
  public List<String> guesses() {
    return guesses.entrySet().stream()
        .map(note -> fill(note.getKey().clause(), note.getValue()))
        .toList();
  }

  /** Builds the task set with these notes in it. */
  public TaskSetSpec finish(TaskSetSpec.Builder set, List<TaskSpec> tasks) {
    List<String> causes =
        guesses.entrySet().stream()
            .filter(note -> tasks.isEmpty() && note.getKey().reach() == Reach.CORE)
            .map(note -> fill(note.getKey().clause(), note.getValue()))
            .toList();
    if (!causes.isEmpty()) {
      throw new InputException(
          "no task is left to analyse: " + String.join(", and ", causes),
          "give each task a period of its own");
    }
    assumptions().forEach(set::assume);
    List<TaskSpec.Builder> noted = tasks.stream().map(TaskSpec::toBuilder).toList();
    guesses.forEach(
        (guess, names) -> {
          String text = fill(guess.clause(), names);
          Predicate<TaskSpec> reaches =
              switch (guess.reach()) {
                case TASK -> task -> names.contains(task.name());
                case CORE -> sharesCore(names);
                case ALL -> task -> true;
              };
          for (int i = 0; i < tasks.size(); i++) {
            if (reaches.test(tasks.get(i))) {
              guess.bias().mark(noted.get(i), text);
            }
          }
        });
    return set.tasks(noted.stream().map(TaskSpec.Builder::build).toList()).build();
  }

  private Predicate<TaskSpec> sharesCore(Set<String> tasks) {
    Set<String> reached = new HashSet<>();
    for (String task : tasks) {
      Collection<String> own = cores.getOrDefault(task, List.of());
      if (own.isEmpty()) {
        return other -> true;
      }
      reached.addAll(own);
    }
    return other -> other.core().map(reached::contains).orElse(true);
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
