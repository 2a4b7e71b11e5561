package org.stochrt.formats.notes;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.nio.file.Path;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Doubt.Effect;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/**
 * All that a reader may say of a file: a {@link Convention} that it followed, or a {@link Doubt}.
 * In either, {@code %s} stands for the names that it is about, so that a thousand give one warning.
 */
public final class Notes {
  private static final int MOST_NAMES = 3;

  /** Which tasks a doubt is about. The engine adds those that they can delay. */
  private enum Scope {
    TASK,
    CORE,
    ALL
  }

  private record Raised(Scope scope, Doubt doubt, Set<String> names) {}

  private final Map<String, Set<String>> followed = new LinkedHashMap<>();
  private final Map<List<Object>, Raised> raised = new LinkedHashMap<>();
  private final Map<String, Collection<String>> cores = new HashMap<>();
  private final SetMultimap<String, String> copies = HashMultimap.create();

  /** Notes a convention that holds for the whole file. */
  public void follow(Convention convention, Object... details) {
    followed.putIfAbsent(convention.text(details), new LinkedHashSet<>());
  }

  /** Notes a convention that holds for a task, a column or a file. */
  public void follow(String name, Convention convention, Object... details) {
    followed.computeIfAbsent(convention.text(details), unused -> new LinkedHashSet<>()).add(name);
  }

  /** Doubts something that could affect any task, and that only modelling it would settle. */
  public void onAll(Effect effect, String what) {
    onAll(effect, what, "");
  }

  /** Doubts something that could affect any task. */
  public void onAll(Effect effect, String what, String remedy) {
    onAll(Doubt.of(effect, what, remedy));
  }

  /** Does the same with a doubt that has a place or a condition. */
  public void onAll(Doubt doubt) {
    names(Scope.ALL, doubt);
  }

  /** Doubts how a task is scheduled, which could affect all that share a core with it. */
  public void onCore(String task, Effect effect, String what) {
    onCore(task, effect, what, "");
  }

  /** Does the same with a remedy. */
  public void onCore(String task, Effect effect, String what, String remedy) {
    names(Scope.CORE, Doubt.of(effect, what, remedy)).add(task);
  }

  /** Doubts a task's own times. If the task is left out, that is a doubt about its core. */
  public void onTask(String task, Effect effect, String what) {
    onTask(task, effect, what, "");
  }

  /** Does the same with a remedy. */
  public void onTask(String task, Effect effect, String what, String remedy) {
    onTask(task, Doubt.of(effect, what, remedy));
  }

  /** Does the same with a doubt that has a place or a condition. */
  public void onTask(String task, Doubt doubt) {
    names(Scope.TASK, doubt).add(task);
  }

  private Set<String> names(Scope scope, Doubt doubt) {
    return raised.computeIfAbsent(
            List.of(scope, doubt.effect(), doubt.toString()),
            unused -> new Raised(scope, doubt, new LinkedHashSet<>()))
        .names;
  }

  /** Says where a task may run. Without this, it may run anywhere. */
  public void runsOn(String task, Collection<String> labels) {
    cores.put(task, labels);
  }

  /** Says that one of the file's names became a task of another, such as one of its copies. */
  public void becomes(String name, String task) {
    copies.put(name, task);
  }

  /** Takes over the conventions by which another file was read. */
  public void include(Path file, Notes its) {
    its.conventions()
        .forEach(
            clause ->
                followed.putIfAbsent(file.getFileName() + ": " + clause, new LinkedHashSet<>()));
  }

  /** Returns the conventions so far, in words. */
  public List<String> conventions() {
    return followed.entrySet().stream().map(note -> fill(note.getKey(), note.getValue())).toList();
  }

  /** Returns the doubts so far. */
  public List<Doubt> doubts() {
    return raised.values().stream().map(Notes::filled).toList();
  }

  /** Builds the task set with these notes in it. */
  public TaskSetSpec finish(TaskSetSpec.Builder set, List<TaskSpec> tasks) {
    List<String> causes =
        raised.values().stream()
            .filter(one -> tasks.isEmpty() && one.scope != Scope.ALL)
            .map(one -> filled(one).what())
            .toList();
    if (!causes.isEmpty()) {
      throw new InputException(
          "no task is left to analyse: " + String.join(", and ", causes),
          "give each task a period of its own");
    }
    conventions().forEach(set::assume);
    Set<String> present = tasks.stream().map(TaskSpec::name).collect(Collectors.toSet());
    List<TaskSpec.Builder> noted = tasks.stream().map(TaskSpec::toBuilder).toList();
    for (Raised one : raised.values()) {
      Doubt doubt = filled(one);
      Predicate<TaskSpec> isAbout = subjects(one, present);
      IntStream.range(0, tasks.size())
          .filter(i -> isAbout.test(tasks.get(i)))
          .forEach(i -> noted.get(i).doubt(doubt));
    }
    return set.tasks(noted.stream().map(TaskSpec.Builder::build).toList()).build();
  }

  private Predicate<TaskSpec> subjects(Raised one, Set<String> present) {
    Set<String> named = new HashSet<>();
    Set<String> shared = new HashSet<>();
    boolean anywhere = one.scope == Scope.ALL;
    for (String name : one.names) {
      List<String> own =
          Stream.concat(Stream.of(name), copies.get(name).stream())
              .filter(present::contains)
              .toList();
      if (one.scope == Scope.TASK && !own.isEmpty()) {
        named.addAll(own);
      } else if (one.doubt.effect() != Effect.SHAPE) {
        Collection<String> labels = cores.getOrDefault(name, List.of());
        anywhere |= labels.isEmpty();
        shared.addAll(labels);
      }
    }
    // A requirement stays unchecked even if no task is left on its core.
    return anywhere || one.doubt.effect() == Effect.UNCHECKED
        ? task -> true
        : task ->
            named.contains(task.name())
                || (!shared.isEmpty() && task.core().map(shared::contains).orElse(true));
  }

  private static Doubt filled(Raised one) {
    Doubt stated = one.doubt;
    Doubt doubt =
        Doubt.of(stated.effect(), fill(stated.what(), one.names), stated.remedy())
            .at(stated.place())
            .onlyIf(stated.condition());
    return stated.isConfined() ? doubt.confined() : doubt;
  }

  private static String fill(String clause, Set<String> names) {
    return names.isEmpty() ? clause : clause.replace("%s", list(names));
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
