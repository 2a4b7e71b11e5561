package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Node;

/** What {@code hyperfine --export-json} writes: each run of each command, in seconds. */
record Hyperfine(MeasurementFile file, Fields root) implements Dialect {
  static Optional<Dialect> of(MeasurementFile file) {
    return file.json
        .map(Fields::new)
        .filter(root -> root.has("results"))
        .map(root -> new Hyperfine(file, root));
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    List<Fields> results =
        root.get("results").items("'results'").stream().map(Fields::new).toList();
    List<String> commands = results.stream().map(result -> result.text("command")).toList();
    List<Integer> chosen = SeriesChoice.choose(file.source, "commands", commands);
    file.allowColumn("(?i)times?", "name no column, and choose a command with 'series:'");
    for (int index : chosen) {
      Fields result = results.get(index);
      for (Node time : result.get("times").items("'times'")) {
        samples.accept(() -> time.parse("a time", Hyperfine::seconds));
      }
      if (result.has("exit_codes")
          && result.get("exit_codes").items("'exit_codes'").stream()
              .anyMatch(code -> code.is(Node.Kind.NULL) || !code.text("a code").equals("0"))) {
        file.notes.onAll(
            UNDERSTATES,
            "some runs of the command failed, and may have ended early",
            "measure again");
      }
    }
    return Optional.of(file.certainly(Unit.S));
  }

  private static double seconds(String text) {
    return TraceBuilder.checked(Numbers.decimal(text, "a time").doubleValue());
  }
}
