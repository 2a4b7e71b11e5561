package org.stochrt.formats.yaml;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/**
 * The key {@code doubts}, for those that a task's {@code unmodelled} and {@code overstated} cannot
 * hold.
 */
final class DoubtEntries {
  private DoubtEntries() {}

  /** Returns whether those two lists hold all of a doubt. */
  static boolean fitsLists(Doubt doubt) {
    return Set.of(UNDERSTATES, OVERSTATES, EITHER).contains(doubt.effect())
        && doubt.condition() == Doubt.Condition.ALWAYS
        && !doubt.isConfined();
  }

  /** Returns the tasks with the doubts that some entries state. */
  static List<TaskSpec> attach(List<Node> entries, List<TaskSpec> tasks) {
    List<TaskSpec.Builder> all = tasks.stream().map(TaskSpec::toBuilder).toList();
    Map<String, TaskSpec.Builder> byName = new LinkedHashMap<>();
    IntStream.range(0, all.size())
        .forEach(i -> byName.put(Words.composed(tasks.get(i).name()), all.get(i)));
    long count = 0;
    for (Node entry : entries) {
      Keys keys =
          new Keys(entry, "a doubt")
              .only("effect", "what", "remedy", "only-if", "confined", "tasks");
      Doubt doubt = read(keys);
      List<TaskSpec.Builder> subjects =
          keys.items("tasks").stream()
              .map(
                  name ->
                      name.parse(
                          "a task",
                          text ->
                              Optional.ofNullable(byName.get(Words.composed(text)))
                                  .orElseThrow(
                                      () -> InputException.unknown("task", text, byName.keySet()))))
              .toList();
      count += subjects.isEmpty() ? all.size() : subjects.size();
      Limits.VALUES.check(count, entry.place());
      (subjects.isEmpty() ? all : subjects).forEach(task -> task.doubt(doubt));
    }
    return all.stream().map(TaskSpec.Builder::build).toList();
  }

  private static Doubt read(Keys keys) {
    Doubt doubt =
        Doubt.of(
                keys.get("effect")
                    .parse(
                        "'effect'",
                        text -> Words.choice(text, "effect", List.of(Doubt.Effect.values()))),
                keys.get("what").text("'what'"),
                keys.parse("remedy", text -> text).orElse(""))
            .onlyIf(
                keys.parse(
                        "only-if",
                        text -> Words.choice(text, "only-if", List.of(Doubt.Condition.values())))
                    .orElse(Doubt.Condition.ALWAYS));
    return keys.parse("confined", text -> Words.flag(text, "confined")).orElse(false)
        ? doubt.confined()
        : doubt;
  }
}
