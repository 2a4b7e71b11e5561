package org.stochrt.formats.yaml;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.MeasurementReader;
import org.stochrt.formats.trace.TraceBuilder;
import org.stochrt.formats.tree.Node;

/** Reads the forms that a time may take in a task-set file. */
final class DistributionReader {
  private static final Pattern NUMERIC = Pattern.compile("[-+.\\d]");
  private static final Pattern FILE_NAME = Pattern.compile(".*\\.[A-Za-z]{2,4}");

  private final Source source;
  private final MeasurementReader measurements;
  private final Consumer<Doubt> doubts;

  DistributionReader(Source source, MeasurementReader measurements, Consumer<Doubt> doubts) {
    this.doubts = doubts;
    this.source = source;
    this.measurements = measurements;
  }

  /** Returns a reader for the times between releases, of which neither end is the safe one. */
  DistributionReader ofGaps() {
    return new DistributionReader(
        source,
        measurements,
        doubt ->
            doubts.accept(
                Doubt.of(EITHER, doubt.what(), doubt.remedy())
                    .at(doubt.place())
                    .onlyIf(doubt.condition())));
  }

  DistributionSpec read(Node node, String what) {
    if (node.is(Node.Kind.LIST)) {
      throw new InputException(
          node.place(),
          what + " is a list",
          "write {uniform: [least, most]} for a range, or {samples: [...]} for a trace");
    }
    if (!node.is(Node.Kind.MAPPING)) {
      return node.parse(what, DistributionSpec::constant);
    }
    return node.place().blame(() -> mapping(node, what));
  }

  DistributionSpec.Samples samples(Node node, String what) {
    if (read(node, what) instanceof DistributionSpec.Samples samples) {
      return samples;
    }
    throw new InputException(node.place(), what + " is not a trace", "write {samples: FILE}");
  }

  private DistributionSpec mapping(Node node, String what) {
    var keys = new Keys(node, what);
    if (keys.names().contains("samples")) {
      return trace(keys);
    }
    if (keys.names().contains("histogram")) {
      DistributionSpec.Histogram rows =
          measurements.histogram(file(keys, keys.get("histogram"), "histogram", "max"), doubts);
      return keys.parse("max", Time::parse).map(rows::withMax).orElse(rows);
    }
    if (keys.names().contains("sum")) {
      return DistributionSpec.sum(
          keys.only("sum").get("sum").items("'sum'").stream()
              .map(part -> read(part, "a part of a sum"))
              .toList());
    }
    if (keys.names().contains("mixture")) {
      return mixture(keys.only("mixture").get("mixture"));
    }
    if (keys.names().contains("markov")) {
      return markov(
          new Keys(keys.only("markov").get("markov"), "'markov'").only("states", "transitions"));
    }
    if (keys.names().isEmpty()) {
      throw new InputException(what + " is empty", "give a time or a distribution");
    }
    return NUMERIC.matcher(keys.names().iterator().next()).lookingAt()
        ? table(node.entries(what))
        : family(keys, node.place());
  }

  private DistributionSpec mixture(Node list) {
    List<DistributionSpec> parts = new ArrayList<>();
    List<Double> probabilities = new ArrayList<>();
    for (Node item : list.items("'mixture'")) {
      Keys keys = new Keys(item, "a part of a mixture").only("probability", "time");
      String what = "'probability'";
      probabilities.add(keys.get("probability").parse(what, p -> Numbers.probability(p, what)));
      parts.add(read(keys.get("time"), "'time'"));
    }
    return DistributionSpec.mixture(parts, probabilities);
  }

  private DistributionSpec markov(Keys keys) {
    List<DistributionSpec> states =
        keys.get("states").items("'states'").stream().map(state -> read(state, "a state")).toList();
    List<Node> rows = keys.get("transitions").items("'transitions'");
    String what = "a probability of 'transitions'";
    double[][] transitions =
        rows.stream()
            .map(
                row ->
                    row.items("a row of 'transitions'").stream()
                        .mapToDouble(
                            cell -> cell.parse(what, text -> Numbers.probability(text, what)))
                        .toArray())
            .toArray(double[][]::new);
    return keys.get("transitions")
        .place()
        .blame(() -> DistributionSpec.markov(states, MarkovChain.of(transitions)));
  }

  private static DistributionSpec table(List<Node.Entry> entries) {
    Map<Time, Double> probabilities = new LinkedHashMap<>();
    for (Node.Entry entry : entries) {
      String what = "the probability of " + entry.key();
      probabilities.merge(
          entry.place().blame(() -> Time.parse(entry.key())),
          entry.value().parse(what, text -> Numbers.probability(text, what)),
          Double::sum);
    }
    return DistributionSpec.table(probabilities);
  }

  private DistributionSpec.Samples trace(Keys keys) {
    Node samples = keys.get("samples");
    List<Node> items = samples.is(Node.Kind.LIST) ? samples.items("'samples'") : List.of(samples);
    boolean inline =
        samples.is(Node.Kind.LIST) && items.stream().allMatch(DistributionReader::holdsTimes);
    DistributionSpec.Samples trace =
        inline
            ? inlineTrace(keys.only("samples", "unit", "max", "dependence", "measured"), items)
            : DistributionSpec.runs(
                items.stream()
                    .map(
                        name ->
                            measurements.samples(
                                file(
                                    keys, name, "samples", "skip", "max", "dependence", "measured"),
                                doubts))
                    .toList());
    if (!keys.parse("measured", text -> Words.flag(text, "measured")).orElse(true)) {
      if (keys.find("max").or(() -> keys.find("dependence")).isPresent()) {
        throw new InputException(
            "times that were not measured have no 'max' or 'dependence'",
            "remove the key, or 'measured'");
      }
      return DistributionSpec.sequence(trace.trace(), trace.unit().orElse(null));
    }
    trace = keys.parse("max", Time::parse).map(trace::withMax).orElse(trace);
    return keys.parse(
            "dependence", text -> Words.choice(text, "dependence", List.of(Dependence.values())))
        .map(trace::withDependence)
        .orElse(trace);
  }

  /** Tells a sample or a list of them from the name of a file. */
  private static boolean holdsTimes(Node item) {
    if (!item.is(Node.Kind.TEXT)) {
      return true;
    }
    String text = item.text("a sample");
    return NUMERIC.matcher(text).lookingAt()
        && !FILE_NAME.matcher(text).matches()
        && !text.contains("/");
  }

  private TraceFile file(Keys keys, Node name, String key, String... ownKeys) {
    keys.only(
        Stream.concat(
                Stream.of(key, "column", "unit", "series", "sheet", "encoding", "decimal-mark"),
                Stream.of(ownKeys))
            .toArray(String[]::new));
    Path path = name.parse("'" + key + "'", text -> FileSource.resolve(source, text));
    if (!Files.exists(path)) {
      throw new InputException(
          name.place(),
          "the file " + path + " does not exist",
          "give its path from the folder of the task-set file");
    }
    TraceFile file = TraceFile.of(path);
    file = keys.parse("column", file::withColumn).orElse(file);
    file = keys.parse("series", file::withSeries).orElse(file);
    file = keys.parse("sheet", file::withSheet).orElse(file);
    file = keys.parse("unit", Unit::parse).map(file::withUnit).orElse(file);
    file = keys.parse("encoding", Words::encoding).map(file::withEncoding).orElse(file);
    file = keys.parse("decimal-mark", Words::decimalMark).map(file::withDecimalMark).orElse(file);
    return keys.parse("skip", text -> (int) Numbers.whole(text, "'skip'", 0, Integer.MAX_VALUE))
        .map(file::withSkip)
        .orElse(file);
  }

  private DistributionSpec.Samples inlineTrace(Keys keys, List<Node> items) {
    List<List<Node>> runs =
        !items.isEmpty() && items.get(0).is(Node.Kind.LIST)
            ? items.stream().map(run -> run.items("a run")).toList()
            : List.of(items);
    Trace trace =
        Trace.ofRuns(
            runs.stream()
                .map(
                    run ->
                        measurements.trace(
                            builder -> run.forEach(item -> addSamples(item, builder))))
                .toList());
    return DistributionSpec.samples(trace, keys.parse("unit", Unit::parse).orElse(null));
  }

  /** Adds {@code 900}, or {@code 900 x 30} for thirty such samples. */
  private static void addSamples(Node item, TraceBuilder builder) {
    String[] halves = item.text("a sample").split(" x ", 2);
    try {
      builder.add(
          Time.of(Numbers.decimal(halves[0], "a sample")).amount().doubleValue(),
          halves.length == 1 ? 1 : Numbers.whole(halves[1], "a count", 1, Integer.MAX_VALUE));
    } catch (InputException e) {
      throw e.at(item.place());
    }
  }

  /** The family is the key that holds a list or a mapping, or else the first key. */
  private static DistributionSpec family(Keys keys, Place place) {
    String name =
        keys.names().stream()
            .filter(key -> keys.find(key).filter(value -> !value.is(Node.Kind.TEXT)).isPresent())
            .findFirst()
            .orElse(keys.names().iterator().next());
    Node value = keys.get(name);
    String what = "a parameter of " + name;
    Map<String, String> named = new LinkedHashMap<>();
    List<String> leading = List.of();
    if (value.is(Node.Kind.MAPPING)) {
      var inner = new Keys(value, what);
      inner.names().forEach(key -> inner.read(key, text -> named.put(key, text)));
    } else if (value.is(Node.Kind.LIST)) {
      leading = value.items(what).stream().map(item -> item.text(what)).toList();
    } else if (FILE_NAME.matcher(value.text(what)).matches()) {
      throw InputException.unknown("key", name, List.of("samples", "histogram"));
    } else {
      leading = List.of(value.text(what));
    }
    for (String key : keys.names()) {
      if (named.containsKey(key) && !key.equals(name)) {
        throw new InputException("'" + key + "' is given twice", "keep one of the two");
      }
      if (!key.equals(name)) {
        keys.read(key, text -> named.put(key, text));
      }
    }
    return DistributionSpec.family(name, leading, named, place);
  }
}
