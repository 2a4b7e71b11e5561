package org.stochrt.formats.simso;

import com.google.common.base.Joiner;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.math.LongMath;
import com.google.common.xml.XmlEscapers;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.model.ticks.Quantizer;

/** Writes a task set as a SimSo configuration. */
final class SimsoWriter {
  private static final double CUT_TAIL = 1e-15;
  private static final int MOST_MODES = 2000;
  private static final int SIMULATED_PERIODS = 100;

  private final StringBuilder out =
      new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  private final TaskSetSpec spec;
  private final Map<String, BigDecimal> speeds = new HashMap<>();
  private final Quantizer.Quantized system;
  private final Timebase timebase;
  private final long cyclesPerMs;

  /** What the file holds only roughly, each with the tasks that {@code %s} stands for. */
  private final SetMultimap<String, String> warnings = LinkedHashMultimap.create();

  private final SimsoScheduler scheduler;
  private final String model;

  private SimsoWriter(TaskSetSpec stated) {
    for (ProcessorSpec processor : stated.processors()) {
      speeds.put(processor.label(), processor.speed());
    }
    if (stated.tasks().stream().anyMatch(task -> task.clock().isPresent())
        || stated.processors().stream()
            .anyMatch(
                own ->
                    own.cores().isPresent()
                        || own.bitRate().isPresent()
                        || Stream.of(own.policy(), own.frame(), own.host(), own.clock())
                            .anyMatch(Optional::isPresent))
        || (stated.cores() > 1
            && stated.tasks().stream().map(TaskSpec::core).distinct().count() > 1)) {
      throw new InputException(
          stated.place(),
          "SimSo's processors have only a speed and a switch, and one clock",
          "remove their other keys, or convert to yaml");
    }
    // SimSo divides by the speed itself.
    spec =
        stated.toBuilder()
            .processors(
                stated.processors().stream().map(own -> own.withSpeed(BigDecimal.ONE)).toList())
            .build();
    Scheduler policy =
        installed(ServiceLoader.load(Scheduler.class), "policy", spec.policy().name());
    var families = ServiceLoader.load(DistributionType.class);
    system =
        new Quantizer(name -> installed(families, "distribution", name))
            .quantize(spec, policy, List.of(), Optional.empty());
    system.warnings().forEach(this::warn);
    system
        .rounded()
        .kinds()
        .forEach(
            (task, kinds) -> {
              if (!kinds.equals(Set.of(TimeKind.EXECUTION))) {
                warn(
                    "the releases of "
                        + task
                        + " are rounded to ticks of "
                        + system.cores().get(0).timebase());
              }
            });
    spec.doubts().forEach(doubt -> warn("the file does not record that " + doubt));
    Timebase own = system.cores().get(0).timebase();
    if (own.unit() == Unit.TICK) {
      warn("the times have no unit, and are written as milliseconds");
    }
    timebase = own.unit() == Unit.TICK ? own : own.withResultsIn(Unit.MS);
    long ticksPerMs = Math.max(1, Math.min(Math.round(1 / timebase.toUnit(1)), 1_000_000_000_000L));
    cyclesPerMs =
        ticksPerMs
            / LongMath.gcd(ticksPerMs, SimsoReader.CYCLES_PER_MS)
            * SimsoReader.CYCLES_PER_MS;
    scheduler = SimsoScheduler.of(spec, system);
    int[] random = indices().filter(i -> !system.tasks().get(i).execution().isConstant()).toArray();
    model =
        random.length == 0
            ? "wcet"
            : Arrays.stream(random).allMatch(i -> normal(i).isPresent()) ? "acet" : "pet";
  }

  static String write(TaskSetSpec spec, Consumer<String> warnings) {
    var writer = new SimsoWriter(spec);
    writer.document();
    writer
        .warnings
        .asMap()
        .forEach((clause, tasks) -> warnings.accept(clause.replace("%s", Notes.list(tasks))));
    return writer.out.toString();
  }

  private void warn(String clause) {
    warn("", clause);
  }

  private void warn(String task, String clause) {
    warnings.put(clause, task);
  }

  private static <T extends Extension> T installed(
      ServiceLoader<T> loader, String kind, String name) {
    Map<String, T> byName = new TreeMap<>();
    loader.forEach(extension -> byName.put(extension.name(), extension));
    return Optional.ofNullable(byName.get(name))
        .orElseThrow(() -> InputException.unknown(kind, name, byName.keySet()));
  }

  private IntStream indices() {
    return IntStream.range(0, system.tasks().size());
  }

  private Optional<CappedNormal> normal(int index) {
    TaskSpec task = spec.tasks().get(index);
    return timebase.statedUnit() == timebase.unit() && task.scale().compareTo(BigDecimal.ONE) == 0
        ? CappedNormal.of(task.execution())
        : Optional.empty();
  }

  private void document() {
    if (model.equals("pet")) {
      warn("random execution times need etm=\"pet\", which only Zagalo's fork of SimSo has");
    }
    double longest =
        system.tasks().stream()
            .mapToDouble(t -> t.offset() + t.period().mean())
            .max()
            .orElseThrow();
    out.append("<simulation");
    attributes(
        "cycles_per_ms",
        cyclesPerMs,
        "duration",
        cycles(SIMULATED_PERIODS * longest),
        "etm",
        model);
    out.append(">\n\t<sched");
    attributes("class", "simso.schedulers." + scheduler.name());
    attributes("overhead", 0, "overhead_activate", 0, "overhead_terminate", 0);
    out.append("/>\n\t<caches memory_access_time=\"100\"/>\n\t<processors>\n");
    for (int id = 1; id <= Math.max(spec.cores(), system.cores().size()); id++) {
      String label = system.cores().get(spec.cores() > 1 ? 0 : id - 1).tasks().get(0).core();
      out.append("\t\t<processor");
      attributes("id", id, "name", system.cores().size() > 1 ? name(label) : "CPU " + id);
      attributes(
          "speed",
          speeds.getOrDefault(label, new BigDecimal("1.0")).toPlainString(),
          "cs_overhead",
          0,
          "cl_overhead",
          cycles((double) system.cores().get(0).processor(label).switchCost()));
      out.append("/>\n");
    }
    out.append("\t</processors>\n\t<tasks>\n");
    if (!scheduler.field().isEmpty()) {
      out.append("\t\t<field name=\"").append(scheduler.field()).append("\" type=\"int\"/>\n");
    }
    indices().forEach(this::task);
    out.append("\t</tasks>\n</simulation>\n");
  }

  private void task(int index) {
    Task task = system.tasks().get(index);
    TaskSpec stated = spec.tasks().get(index);
    checkExpressible(task, stated.place());
    if (task.hasLimit()) {
      warn(task.name(), "SimSo has no place for the limit of %s");
    }

    out.append("\t\t<task");
    attributes("id", index + 1, "name", name(task.name()));
    releases(task);
    attributes("deadline", ms((double) task.minDeadline()));
    attributes("abort_on_miss", task.onMiss() == OnMiss.ABORT ? "yes" : "no");
    if (!scheduler.field().isEmpty()) {
      attributes(scheduler.field(), scheduler.values().get(index));
    }
    execution(task, model.equals("acet") ? normal(index) : Optional.empty());
    attributes("instructions", 0, "mix", 0.5, "base_cpi", "1.0", "preemption_cost", 0);
    out.append("/>\n");
  }

  private static void checkExpressible(Task task, Place place) {
    boolean dated = task.period().trace().isPresent() && task.deadline().isPresent();
    String lacking =
        task.jitter().filter(delay -> delay.max() > 0).isPresent()
            ? "release jitter"
            : !task.preemptible()
                ? "non-preemptible jobs"
                : task.period().isConstant() || dated ? "" : "random inter-arrival times";
    if (!lacking.isEmpty()) {
      throw new InputException(
          place,
          "SimSo cannot express the " + lacking + " of " + task.name(),
          "remove that, or convert to yaml");
    }
  }

  private void releases(Task task) {
    StringJoiner dates = new StringJoiner(", ");
    if (!task.period().isConstant()) {
      warn(task.name(), "the releases of %s are written as dates, and end with the trace");
      Trace gaps = task.period().trace().orElseThrow();
      double date = (double) task.offset();
      dates.add(ms(date));
      for (int i = 0; i < gaps.length(); i++) {
        date += gaps.at(i);
        dates.add(ms(date));
      }
    }
    String period = ms(task.period().mean());
    if (task.period().isConstant() && new BigDecimal(period).precision() > 14) {
      warn(task.name(), "the period of %s is no exact decimal, so its releases drift");
    }
    attributes("task_type", dates.length() == 0 ? "Periodic" : "Sporadic", "period", period);
    attributes("activationDate", ms((double) task.offset()), "list_activation_dates", dates);
  }

  private void execution(Task task, Optional<CappedNormal> normal) {
    Distribution time = task.execution();
    if (normal.isPresent()) {
      attributes(
          "WCET", normal.get().wcet(), "ACET", normal.get().mean(), "et_stddev", normal.get().sd());
      return;
    }
    double largest = model.equals("pet") ? modes(task) : time.max();
    attributes(
        "WCET", ms(largest), "ACET", ms(time.mean()), "et_stddev", ms(Math.sqrt(time.variance())));
  }

  /** Writes the table of execution times, and returns its largest. */
  private double modes(Task task) {
    Distribution time = task.execution();
    long limit = Double.isFinite(time.max()) ? (long) time.max() : time.upperQuantile(CUT_TAIL);
    long step = 1;
    while (time.points(step, limit) > MOST_MODES && step < limit) {
      step *= 2;
    }
    Pmf pmf = time.mass(step, Rounding.UP, limit + step - 1);
    NavigableMap<Long, Double> modes = new TreeMap<>();
    for (int i = 0; i < pmf.size(); i++) {
      modes.put(Math.min(pmf.value(i) * step, limit), pmf.probability(i));
    }
    if (pmf.tail() > 0) {
      modes.merge(limit, pmf.tail(), Double::sum);
    }
    if (step > 1) {
      warn(task.name(), "the execution times of %s are rounded up to at most 2,000 values");
    }
    if (limit < time.max()) {
      warn(task.name(), "the unbounded execution times of %s are cut at exceedance 1e-15");
    }
    if (time.trace().isPresent()) {
      warn(task.name(), "the order of the samples of %s is lost");
    }
    attributes("modes", Joiner.on(", ").join(modes.keySet().stream().map(this::cycles).iterator()));
    attributes("proba", Joiner.on(", ").join(modes.values()));
    return modes.lastKey().doubleValue();
  }

  /** SimSo takes only names that start with a letter and have no punctuation. */
  private String name(String text) {
    if (!text.matches("[a-zA-Z][a-zA-Z0-9 _-]*")) {
      warn(text, "SimSo may refuse the name %s: use letters, digits, blanks, - and _");
    }
    return text;
  }

  private String ms(double ticks) {
    return Numbers.format(timebase.toUnit(ticks));
  }

  private String cycles(double ticks) {
    return Numbers.format(Math.rint(timebase.toUnit(ticks) * cyclesPerMs));
  }

  private void attributes(Object... namesAndValues) {
    for (int i = 0; i < namesAndValues.length; i += 2) {
      String value = XmlEscapers.xmlAttributeEscaper().escape(namesAndValues[i + 1].toString());
      out.append(' ').append(namesAndValues[i]).append("=\"").append(value).append('"');
    }
  }
}
