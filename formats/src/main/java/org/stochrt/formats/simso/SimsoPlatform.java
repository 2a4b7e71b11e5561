package org.stochrt.formats.simso;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.primitives.Ints;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.formats.imported.Shapes;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Element;

/** The scheduler and processors of a SimSo configuration. */
final class SimsoPlatform {
  private final List<Element> processors;
  private final List<Element> tasks;
  private final Notes notes;
  private final String key;
  private final String policy;

  /** The processor of each task, or nothing if they share all. */
  private final List<Integer> partition;

  private final int cores;

  /** Whether all processors have full speed and no overhead. */
  private final boolean plain;

  SimsoPlatform(Element root, List<Element> tasks, Notes notes) {
    this.tasks = tasks;
    this.notes = notes;
    processors = root.all().filter(element -> element.tag().equals("processor")).toList();
    Element sched =
        root.child("sched")
            .orElseThrow(() -> new InputException(root.place(), "there is no <sched>", "add one"));
    if (processors.isEmpty() || processors.size() > 4096) {
      throw new InputException(
          root.place(), "there are " + processors.size() + " processors", "give from 1 to 4096");
    }
    String path = sched.find("class").orElse(sched.text("classname"));
    String name = path.replaceFirst("(?i)\\.py$", "").replaceFirst("^.*[./\\\\]", "");
    key = name.toUpperCase(Locale.ROOT);
    policy = policy(key).orElseGet(() -> standIn(name));
    if (policy(key).isPresent()) {

      if (!path.toLowerCase(Locale.ROOT).contains("schedulers")) {
        notes.onAll(EITHER, "the scheduler's own file is taken to be SimSo's " + name);
      } else if (sched.find("class").isEmpty()) {
        notes.follow(Convention.SCHEDULERS_FILE, name);
      }
    }
    partition = processors.size() == 1 ? List.of() : sched.place().blame(() -> partition(key));
    cores = partition.isEmpty() && !key.endsWith("_MONO") ? processors.size() : 1;
    if (key.endsWith("_MONO") && processors.size() > 1) {
      notes.follow(Convention.FIRST_PROCESSOR, name);
    }
    if (sched.hasNonZero("overhead", "overhead_activate", "overhead_terminate")
        || root.all().anyMatch(e -> e.hasNonZero("migration_overhead"))) {
      notes.onAll(UNDERSTATES, "the overheads of the scheduler and of migrations are not modelled");
    }
    if (processors.stream().anyMatch(one -> switchCycles(one).signum() > 0)) {
      notes.onAll(
          EITHER,
          "a job pays both overheads of a context switch as it gets the core, whereas SimSo charges"
              + " them at each event");
    }
    plain =
        processors.stream()
            .allMatch(
                one ->
                    switchCycles(one).signum() == 0 && speed(one).compareTo(BigDecimal.ONE) == 0);
  }

  private static Optional<String> policy(String key) {
    return Optional.ofNullable(
        switch (key) {
          case "RM", "RM_MONO", "P_RM" -> "rate-monotonic";
          case "DM", "DM_MONO" -> "deadline-monotonic";
          case "FP" -> "fixed-priority";
          case "EDF", "EDF2", "EDF_MONO", "P_EDF", "P_EDF2", "P_EDF_WF", "FIXED_PEDF" -> "edf";
          case "LLF" -> "least-laxity:quantum=1ms";
          default -> null;
        });
  }

  private String standIn(String name) {
    String nearest =
        tasks.stream().allMatch(task -> task.find("priority").isPresent())
            ? "fixed-priority"
            : name.contains("RM") ? "rate-monotonic" : "edf";
    notes.onAll(
        EITHER,
        "the scheduler " + Numbers.quote(name) + " is not modelled",
        "" + nearest + " stands in for it, unless --policy names another");
    return nearest;
  }

  private List<Integer> partition(String key) {
    return switch (key) {
      case "P_RM" -> pack(Packing.LEAST_LOADED);
      case "P_EDF" -> pack(Packing.DECREASING_FIRST_FIT);
      case "P_EDF2" -> pack(Packing.FIRST_FIT);
      case "P_EDF_WF" -> pack(Packing.DECREASING_NEXT_FIT);
      case "FIXED_PEDF" -> tasks.stream().map(this::statedProcessor).toList();
      default -> List.of();
    };
  }

  private List<Integer> pack(Packing packing) {
    notes.follow(Convention.BIN_PACKING);
    return Ints.asList(packing.pack(figures("wcet"), figures("period"), processors.size()));
  }

  private double[] figures(String attribute) {
    return tasks.stream()
        .mapToDouble(task -> task.number(attribute).orElse(BigDecimal.ZERO).doubleValue())
        .toArray();
  }

  private int statedProcessor(Element task) {
    List<String> ids = processors.stream().map(processor -> processor.text("id")).toList();
    if (!ids.contains(task.text("cpu"))) {
      throw InputException.unknown("cpu", task.text("cpu"), ids).at(task.place());
    }
    return ids.indexOf(task.text("cpu"));
  }

  /** Returns the scheduler's name in capitals. */
  String scheduler() {
    return key;
  }

  Selection policy() {
    return Selection.parse(policy);
  }

  /** Returns how many cores the tasks share. */
  int cores() {
    return cores;
  }

  /** Returns the label of a task's own core. */
  Optional<String> core(int task) {
    if (partition.isEmpty()) {
      return Optional.of("cpu").filter(label -> !plain);
    }
    int index = partition.get(task);
    String name = processors.get(index).text("name");
    boolean unique = processors.stream().filter(p -> p.text("name").equals(name)).count() == 1;
    return Optional.of(unique && !name.isEmpty() ? name : (name + " #" + (index + 1)).strip());
  }

  /** Returns the processors that the tasks use, unless there is nothing to say of them. */
  List<ProcessorSpec> described(Set<String> used, BigDecimal cyclesPerMs) {
    Map<String, ProcessorSpec> byLabel = new LinkedHashMap<>();
    for (int task = 0; task < tasks.size() && !plain; task++) {
      String label = core(task).orElseThrow();
      BigDecimal cycles =
          Collections.max(own(task).stream().map(SimsoPlatform::switchCycles).toList());
      ProcessorSpec spec = ProcessorSpec.of(label).withSpeed(speed(task));
      byLabel.put(
          label,
          cycles.signum() > 0
              ? spec.withSwitchCost(
                  Time.of(Shapes.quotient(cycles, cyclesPerMs, RoundingMode.CEILING)))
              : spec);
    }
    byLabel.keySet().retainAll(used);
    return List.copyOf(byLabel.values());
  }

  private List<Element> own(int task) {
    return partition.isEmpty()
        ? processors.subList(0, cores)
        : List.of(processors.get(partition.get(task)));
  }

  private static BigDecimal switchCycles(Element processor) {
    return Stream.of("cs_overhead", "cl_overhead")
        .flatMap(key -> processor.number(key).stream())
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static BigDecimal speed(Element processor) {
    return Shapes.denoised(SimsoReader.positive(processor, "speed", BigDecimal.ONE));
  }

  /** Returns the speed at which a task runs. */
  BigDecimal speed(int task) {
    List<BigDecimal> speeds = own(task).stream().map(SimsoPlatform::speed).sorted().toList();
    if (speeds.get(0).compareTo(speeds.get(speeds.size() - 1)) != 0) {
      notes.onAll(EITHER, "the processors differ in speed, and all are taken to be as the slowest");
    }
    return speeds.get(0).round(new MathContext(15, RoundingMode.FLOOR));
  }
}
