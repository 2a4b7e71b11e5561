package org.stochrt.formats.yaml;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Locking;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Question;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.text.Numbers;

/** Writes a task-set file that reads back as the same task set. Defaults are left out. */
final class TaskSetWriter {
  private static final Pattern PLAIN = Pattern.compile("[\\w.](?:[\\w./+ -]*[\\w.])?");
  private static final int LINE = 100;

  private final StringBuilder out = new StringBuilder();
  private final Optional<Path> folder;

  private final List<Doubt> doubts;

  /** The texts of the doubts that are written under {@code doubts}, and so nowhere else. */
  private final Set<String> entries;

  /** The texts of the doubts that a frame, or a file named here, raises again when it is read. */
  private final Set<String> raisedAgain = new HashSet<>();

  private TaskSetWriter(List<Doubt> doubts, Optional<Path> folder) {
    this.doubts = doubts;
    this.folder = folder;
    entries =
        doubts.stream()
            .filter(doubt -> !DoubtEntries.fitsLists(doubt))
            .map(Doubt::toString)
            .collect(Collectors.toSet());
  }

  static String write(TaskSetSpec set, Optional<Path> folder) {
    var writer = new TaskSetWriter(set.doubts(), folder);
    Set<String> frames =
        set.tasks().stream()
            .filter(task -> task.frame().isPresent())
            .map(TaskSpec::name)
            .collect(Collectors.toSet());
    set.doubts().stream()
        .filter(
            doubt ->
                doubt.effect() == Doubt.Effect.SHAPE
                    && !frames.isEmpty()
                    && frames.containsAll(doubt.tasks()))
        .forEach(doubt -> writer.raisedAgain.add(doubt.toString()));
    set.assumptions().stream()
        .filter(clause -> !writer.entries.contains(clause))
        .forEach(writer::comment);
    writer.header(set);
    set.tasks().forEach(writer::task);
    if (!set.chains().isEmpty()) {
      writer.out.append("chains:\n");
      set.chains().forEach(writer::chain);
    }
    List<Doubt> rest =
        set.doubts().stream()
            .filter(
                doubt ->
                    !DoubtEntries.fitsLists(doubt)
                        && !writer.raisedAgain.contains(doubt.toString()))
            .toList();
    if (!rest.isEmpty()) {
      writer.out.append("doubts:\n");
      rest.forEach(writer::doubt);
    }
    return writer.out.toString();
  }

  private void doubt(Doubt doubt) {
    line("  - effect", doubt.effect());
    field("what", text(Doubt.of(doubt.effect(), doubt.what(), "").at(doubt.place()).toString()));
    if (!doubt.remedy().isEmpty()) {
      field("remedy", text(doubt.remedy()));
    }
    if (doubt.condition() != Doubt.Condition.ALWAYS) {
      field("only-if", doubt.condition());
    }
    if (doubt.isConfined()) {
      field("confined", true);
    }
    field("tasks", flow("[", doubt.tasks().stream().map(TaskSetWriter::text), "]"));
  }

  private void comment(String clause) {
    int start = out.length();
    out.append('#');
    for (String word : Splitter.onPattern("[\\p{C}\\p{Z}]+").split(clause)) {
      if (out.length() - start + word.length() >= LINE) {
        start = out.append('\n').length();
        out.append("#  ");
      }
      out.append(' ').append(word);
    }
    out.append('\n');
  }

  private void header(TaskSetSpec set) {
    line("format", TaskSetReader.VERSION);
    if (!set.name().isBlank()) {
      line("name", text(set.name()));
    }
    set.unit().ifPresent(unit -> line("unit", unit));
    set.resolution().ifPresent(tick -> line("resolution", tick));
    line("policy", text(set.policy().toString()));
    line("on-miss", set.onMiss());
    if (set.highestPriority() != HighestPriority.LOWEST_NUMBER) {
      line("highest-priority", set.highestPriority());
    }
    if (set.cores() > 1) {
      line("cores", set.cores());
    }
    if (set.locking() != Locking.CEILING) {
      line("locking", set.locking());
    }
    out.append(set.processors().isEmpty() ? "" : "processors:\n");
    set.processors()
        .forEach(
            processor ->
                line(
                    "  " + text(processor.label()),
                    flow("{", ProcessorEntries.written(processor, TaskSetWriter::text), "}")));
    out.append("tasks:\n");
  }

  private void task(TaskSpec task) {
    line("  - name", text(task.name()));
    if (task.hasPeriod()) {
      field("period", distribution(task.period()));
    } else if (!task.triggers().isEmpty()) {
      field(
          "after",
          task.triggers().size() == 1
              ? text(task.triggers().get(0))
              : flow("[", task.triggers().stream().map(TaskSetWriter::text), "]"));
    }
    task.frame()
        .ifPresentOrElse(
            frame -> field("frame", ProcessorEntries.written(frame)), () -> work(task));
    task.maxPending().ifPresent(jobs -> field("max-pending", jobs));
    task.keepLast().ifPresent(jobs -> field("keep-last", jobs));

    if (task.scale().compareTo(BigDecimal.ONE) != 0) {
      field("scale", task.scale().toPlainString());
    }
    task.deadline().ifPresent(time -> field("deadline", time));
    task.offset().ifPresent(time -> field("offset", time));
    task.jitter().ifPresent(delay -> field("jitter", distribution(delay)));
    boolean plain = task.frame().isEmpty();
    task.priority().stream().filter(number -> plain).forEach(number -> field("priority", number));
    task.core().ifPresent(label -> field("core", text(label)));
    task.onMiss().filter(action -> plain).ifPresent(action -> field("on-miss", action));
    if (plain && !task.preemptible()) {
      field("preemptible", false);
    }
    task.clock().ifPresent(label -> field("clock", text(label)));
    task.missRate().ifPresent(limit -> field("max-miss", limit));
    for (Question question : Question.values()) {
      task.limit(question)
          .ifPresent(limit -> field(TaskSetReader.limitKey(question), Numbers.format(limit)));
    }
    if (task.isSequential() != task.steps().isPresent()) {
      field("sequential", task.isSequential());
    }
    task.reservation()
        .ifPresent(
            server ->
                field(
                    "reservation",
                    "{budget: " + server.budget() + ", period: " + server.period() + "}"));
    items(
        "critical",
        task.sections().stream()
            .map(
                section ->
                    "{lock: "
                        + text(section.lock())
                        + ", start: "
                        + section.start()
                        + ", length: "
                        + section.length()
                        + "}"));
    items(
        "bursts",
        task.bursts().stream()
            .map(
                burst ->
                    "{misses: "
                        + burst.misses()
                        + ", within: "
                        + burst.within()
                        + (burst.limit().isPresent()
                            ? ", max: " + Numbers.format(burst.limit().getAsDouble())
                            : "")
                        + "}"));
    if (!task.parameters().isEmpty()) {
      field(
          "parameters",
          flow(
              "{",
              task.parameters().entrySet().stream()
                  .map(e -> text(e.getKey()) + ": " + text(e.getValue())),
              "}"));
    }
    task.observed()
        .ifPresent(
            responses -> {
              out.append(
                  "    # Measured on the system as it ran. Remove it once you change that"
                      + " system.\n");
              field("observed", distribution(responses));
            });
    clauses("unmodelled", task.unmodelled());
    clauses("overstated", task.overstated());
  }

  private void work(TaskSpec task) {
    task.steps()
        .ifPresentOrElse(this::steps, () -> field("execution", distribution(task.execution())));
  }

  private void steps(Steps<DistributionSpec> steps) {
    if (steps.order().isEmpty()) {
      items("steps", steps.all().map(step -> step(step).replace("\n", "\n  ")));
      return;
    }
    out.append("    jobs:\n      shapes:\n");
    steps
        .shapes()
        .forEach(
            shape ->
                out.append("        - ")
                    .append(flow("[", shape.stream().map(this::step), "]").replace("\n", "\n    "))
                    .append('\n'));
    line(
        "      order",
        ("{samples: " + samples(DistributionSpec.samples(steps.order().orElseThrow(), null)) + "}")
            .replace("\n", "\n  "));
  }

  private String step(Step<DistributionSpec> step) {
    return step.time()
        .map(this::distribution)
        .or(() -> Optional.of(step.name()).filter(name -> !name.isEmpty()).map(TaskSetWriter::text))
        .map(value -> "{" + step.kind() + ": " + value + "}")
        .orElse(step.kind().toString());
  }

  private void chain(ChainSpec chain) {
    line("  - name", text(chain.name()));
    field("path", flow("[", chain.path().stream().map(TaskSetWriter::text), "]"));
    field(chain.from() == Chain.Start.AGE ? "measure" : "from", chain.from());
    field("communication", chain.communication());
    chain.deadline().ifPresent(time -> field("deadline", time));
    chain.limit().ifPresent(limit -> field("max-miss", Numbers.format(limit)));
    chain.missRate().ifPresent(limit -> field("max-miss", limit));
    clauses("unmodelled", chain.unmodelled());
    clauses(
        "overstated",
        doubts.stream()
            .filter(doubt -> doubt.chains().contains(chain.name()) && doubt.effect() != UNDERSTATES)
            .map(Doubt::toString)
            .toList());
  }

  private void clauses(String key, List<String> clauses) {
    items(
        key,
        clauses.stream()
            .filter(clause -> !entries.contains(clause) && !raisedAgain.contains(clause))
            .map(TaskSetWriter::text));
  }

  private void items(String key, Stream<String> items) {
    String lines = items.map(item -> "      - " + item + "\n").collect(Collectors.joining());
    if (!lines.isEmpty()) {
      out.append("    ").append(key).append(":\n").append(lines);
    }
  }

  private void field(String key, Object value) {
    line("    " + key, value);
  }

  private void line(String key, Object value) {
    out.append(key).append(": ").append(value).append('\n');
  }

  private String distribution(DistributionSpec spec) {
    if (spec instanceof DistributionSpec.Constant constant) {
      return constant.time().toString();
    }
    if (spec instanceof DistributionSpec.Table table) {
      return flow(
          "{",
          table.probabilities().entrySet().stream()
              .map(entry -> entry.getKey() + ": " + Numbers.format(entry.getValue())),
          "}");
    }
    if (spec instanceof DistributionSpec.Sum sum) {
      return flow("{sum: [", sum.parts().stream().map(this::distribution), "]}");
    }
    if (spec instanceof DistributionSpec.Mixture markov && markov.chain().isPresent()) {
      MarkovChain chain = markov.chain().orElseThrow();
      return flow(
              "{markov: {states: [", markov.parts().stream().map(this::distribution), "],\n      ")
          + flow(
              "transitions: [",
              IntStream.range(0, chain.size())
                  .mapToObj(
                      i ->
                          flow(
                              "[",
                              IntStream.range(0, chain.size())
                                  .mapToObj(j -> Numbers.format(chain.transition(i, j))),
                              "]")),
              "]}}");
    }
    if (spec instanceof DistributionSpec.Mixture mixture) {
      return flow(
          "{mixture: [",
          IntStream.range(0, mixture.parts().size()).mapToObj(i -> branch(mixture, i)),
          "]}");
    }
    if (spec instanceof DistributionSpec.Samples samples) {
      return "{samples: "
          + samples(samples)
          + max(samples.max())
          + (samples.dependence() == Dependence.AUTO ? "" : ", dependence: " + samples.dependence())
          + (samples.isMeasured() ? "" : ", measured: false")
          + unit(samples.unit());
    }
    if (spec instanceof DistributionSpec.Histogram histogram) {
      return "{histogram: "
          + path(histogram.source())
          + choices(histogram.source())
          + max(histogram.max())
          + unit(histogram.unit());
    }
    return family((DistributionSpec.Family) spec);
  }

  private String branch(DistributionSpec.Mixture mixture, int index) {
    return "{probability: "
        + Numbers.format(mixture.probabilities().get(index))
        + ", time: "
        + distribution(mixture.parts().get(index))
        + "}";
  }

  private static String family(DistributionSpec.Family family) {
    Stream<String> named =
        family.named().entrySet().stream().map(e -> text(e.getKey()) + ": " + text(e.getValue()));
    String start = "{" + text(family.name()) + ": ";
    if (family.leading().isEmpty()) {
      return flow(start + "{", named, "}}");
    }
    String leading = flow("[", family.leading().stream().map(TaskSetWriter::text), "]");
    return flow(start, Stream.concat(Stream.of(leading), named), "}");
  }

  private static String unit(Optional<Unit> unit) {
    return unit.map(symbol -> ", unit: " + symbol).orElse("") + "}";
  }

  private static String max(Optional<Time> max) {
    return max.map(time -> ", max: " + time).orElse("");
  }

  /** Names the files, unless the runs come from none or are read in different ways. */
  private String samples(DistributionSpec.Samples samples) {
    List<TraceFile> files = samples.sources();
    boolean named = files.stream().map(TaskSetWriter::choices).distinct().count() == 1;
    List<String> runs =
        named
            ? files.stream().map(this::path).toList()
            : samples.trace().runs().stream().map(TaskSetWriter::inline).toList();
    return (runs.size() == 1 ? runs.get(0) : flow("[", runs.stream(), "]"))
        + (named ? choices(files.get(0)) : "");
  }

  private String path(TraceFile file) {
    doubts.stream()
        .filter(doubt -> doubt.place().source().equals(file.path().toString()))
        .forEach(doubt -> raisedAgain.add(doubt.toString()));
    Path target = real(file.path());
    Path path =
        folder
            .map(TaskSetWriter::real)
            .filter(base -> Objects.equals(base.getRoot(), target.getRoot()))
            .map(base -> base.relativize(target))
            .orElse(target);
    return text(path.toString().replace(File.separatorChar, '/'));
  }

  private static String choices(TraceFile file) {
    return file.column().map(column -> ", column: " + text(column)).orElse("")
        + file.series().map(series -> ", series: " + text(series)).orElse("")
        + file.sheet().map(sheet -> ", sheet: " + text(sheet)).orElse("")
        + file.encoding().map(charset -> ", encoding: " + text(charset.name())).orElse("")
        + file.decimalMark()
            .map(m -> ", decimal-mark: " + (m == '.' ? "point" : "comma"))
            .orElse("")
        + (file.skip() > 0 ? ", skip: " + file.skip() : "");
  }

  /** Resolves links in the folders, since {@code ..} leads out of a link's target. */
  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      // A file of samples is not in its place until all are written.
      Path parent = path.toAbsolutePath().getParent();
      return parent == null ? path : real(parent).resolve(path.getFileName()).normalize();
    }
  }

  private static String inline(Trace trace) {
    Stream.Builder<String> runs = Stream.builder();
    int start = 0;
    for (int end = 1; end <= trace.length(); end++) {
      if (end == trace.length() || trace.at(end) != trace.at(start)) {
        runs.add(Numbers.format(trace.at(start)) + (end - start > 1 ? " x " + (end - start) : ""));
        start = end;
      }
    }
    return flow("[", runs.build(), "]");
  }

  /** Joins items with commas, and starts a new line when one is full. */
  private static String flow(String open, Stream<String> items, String close) {
    var joined = new StringBuilder(open);
    int lineStart = -"    execution: ".length();
    for (String item : items.toList()) {
      if (joined.length() > open.length()) {
        boolean full = joined.append(',').length() - lineStart + item.length() >= LINE;
        lineStart = full ? joined.length() : lineStart;
        joined.append(full ? "\n      " : " ");
      }
      joined.append(item);
    }
    return joined.append(close).toString();
  }

  private static String text(String value) {
    if (PLAIN.matcher(value).matches() && !value.equalsIgnoreCase("null")) {
      return value;
    }
    var quoted = new StringBuilder("\"");
    for (int c : value.codePoints().toArray()) {
      if (c == '"' || c == '\\') {
        quoted.append('\\').append((char) c);
      } else if (c < 0x10000 && Character.toString(c).matches("[\\p{C}\\p{Zl}\\p{Zp}]")) {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        quoted.appendCodePoint(c);
      }
    }
    return quoted.append('"').toString();
  }
}
