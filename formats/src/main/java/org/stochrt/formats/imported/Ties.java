package org.stochrt.formats.imported;

import static org.stochrt.api.spec.Doubt.Effect.TIE;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.notes.Notes;

/**
 * An imported file does not say which of two tied tasks runs first if both are released together.
 */
public final class Ties {
  private Ties() {}

  /**
   * Doubts the order of the tasks that may tie. Whether they do is for the engine to say.
   *
   * @param byPriority whether the policy ranks by the stated priorities
   */
  public static void note(List<TaskSpec> tasks, boolean byPriority, Notes notes) {
    tasks.stream()
        .filter(
            task -> task.reservation().isEmpty() && (!byPriority || task.priority().isPresent()))
        .collect(
            Collectors.groupingBy(
                task -> List.of(task.core(), byPriority ? task.priority() : 0),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .filter(peers -> peers.size() > 1)
        .flatMap(List::stream)
        .forEach(
            task ->
                notes.onTask(
                    task.name(),
                    TIE,
                    "the file does not say which of two tied tasks runs first when both are"
                        + " released together, and here the one listed first does",
                    "give each a priority of its own"));
  }
}
