package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Node;

/** What {@code cyclictest --json} writes. It has no overflows, but counts them among the cycles. */
record CyclictestJson(MeasurementFile file, Fields root) implements Dialect {
  static Optional<Dialect> of(MeasurementFile file) {
    return file.json
        .map(Fields::new)
        .filter(root -> root.has("thread"))
        .map(root -> new CyclictestJson(file, root));
  }

  @Override
  public Optional<Unit> histogram(HistogramBuilder bins) {
    List<Node.Entry> threads = root.get("thread").entries("'thread'");
    var all = new ThreadHistograms(file);
    all.largest = threads.stream().map(t -> new Fields(t.value()).text("max")).toList();
    for (int chosen : all.choose("threads", threads.stream().map(Node.Entry::key).toList())) {
      var thread = new Fields(threads.get(chosen).value());
      if (!thread.has("histogram")) {
        throw new InputException("the file holds only a summary", "run cyclictest with -h");
      }
      var table = new ThreadHistograms(file);
      for (Node.Entry bin : thread.get("histogram").entries("'histogram'")) {
        table.addRow(List.of(bin.key(), bin.value().text("a count")));
      }
      table.totals = List.of(thread.text("cycles"));
      table.largest = List.of(thread.text("max"));
      table.addTo(bins, 0, 0);
    }
    String nanoseconds = root.text("resolution_in_ns");
    Unit unit =
        nanoseconds.isEmpty()
            ? file.usually(Unit.US, "cyclictest")
            : file.certainly(
                Numbers.whole(nanoseconds, "resolution_in_ns", 0, 1) == 1 ? Unit.NS : Unit.US);
    if (!root.text("return_code").matches("0?")) {
      file.notes.onAll(
          UNDERSTATES,
          "cyclictest ended with an error, and may have stopped early",
          "measure again");
    }
    return Stalls.check(
        file, bins.longest(), unit, Stream.of(root.text("cmdline:"), root.text("cmdline")));
  }
}
