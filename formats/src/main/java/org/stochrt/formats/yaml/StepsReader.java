package org.stochrt.formats.yaml;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/** Reads a task's {@code steps}, or its table of {@code jobs}. */
final class StepsReader {
  private StepsReader() {}

  static Optional<Steps<DistributionSpec>> read(Keys task, DistributionReader times) {
    return task.find("steps")
        .map(list -> list.place().blame(() -> Steps.of(shape(list, times))))
        .or(() -> task.find("jobs").map(table -> table(table, times)));
  }

  private static Steps<DistributionSpec> table(Node node, DistributionReader times) {
    Keys keys = new Keys(node, "'jobs'").only("shapes", "order");
    List<List<Step<DistributionSpec>>> shapes =
        keys.get("shapes").items("'shapes'").stream().map(list -> shape(list, times)).toList();
    Trace order = times.samples(keys.get("order"), "'order'").trace();
    return node.place().blame(() -> Steps.table(shapes, order));
  }

  private static List<Step<DistributionSpec>> shape(Node list, DistributionReader times) {
    return list.items("a job's steps").stream()
        .map(item -> item.place().blame(() -> step(item, times)).at(item.place()))
        .toList();
  }

  private static Step<DistributionSpec> step(Node node, DistributionReader times) {
    if (node.is(Node.Kind.TEXT)) {
      return Step.named(kind(node.text("a step")), "");
    }
    var keys = new Keys(node, "a step");
    if (keys.names().size() != 1) {
      throw new InputException(
          "a step has " + keys.names().size() + " keys",
          "give each its own item, as in [{run: 1}, {wait: 2}]");
    }
    String key = keys.names().iterator().next();
    Step.Kind kind = kind(key);
    return kind.isTimed()
        ? Step.timed(kind, times.read(keys.get(key), "'" + key + "'"))
        : Step.named(kind, keys.parse(key, name -> name).orElse(""));
  }

  private static Step.Kind kind(String word) {
    return Words.choice(word, "step", List.of(Step.Kind.values()));
  }
}
