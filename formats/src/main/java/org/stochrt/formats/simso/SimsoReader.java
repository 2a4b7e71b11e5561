package org.stochrt.formats.simso;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.PHASE;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.imported.Shapes;
import org.stochrt.formats.imported.Ties;
import org.stochrt.formats.imported.Vocabulary;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.MeasurementReader;
import org.stochrt.formats.tree.Element;

/** Reads the tasks of a SimSo configuration, whose times are in milliseconds. */
final class SimsoReader {
  static final long CYCLES_PER_MS = 1_000_000;

  /** Caches, instructions and penalties count only under models that are noted as a whole. */
  private static final String KNOWN =
      """
      *: | xsi:*;
      simulation: etm use_wcet cycles_per_ms sched processors tasks
          | duration caches penalty_preemption penalty_migration;
      sched: class className overhead overhead_activate overhead_terminate;
      processors: processor migration_overhead | field;
      processor: name id speed cs_overhead cl_overhead migration_overhead | cache;
      tasks: | field task;
      task: name id task_type periodic abort_on_miss period activationDate deadline
          list_activation_dates WCET ACET et_stddev modes proba priority cpu followed_by
          preemption_cost | instructions mix base_cpi stack;
      """;

  private final Notes notes = new Notes();
  private final MeasurementReader measurements = new MeasurementReader(ReadOptions.DEFAULT, notes);
  private final Vocabulary vocabulary = new Vocabulary(KNOWN, false, notes);
  private final List<Element> elements;
  private final List<Long> priorities;

  private final SimsoPlatform platform;
  private final BigDecimal cyclesPerMs;
  private final String model;
  private final Set<String> names = new HashSet<>();

  SimsoReader(Element root) {
    elements = root.all().filter(element -> element.tag().equals("task")).toList();
    Limits.TASKS.check(elements.size(), root.place());
    platform = new SimsoPlatform(root, elements, notes);
    cyclesPerMs = positive(root, "cycles_per_ms", BigDecimal.valueOf(CYCLES_PER_MS));
    priorities = Priorities.of(root, elements, platform.policy().name().equals("fixed-priority"));
    vocabulary.check(root.part());
    boolean wcet = !root.has("use_wcet") || root.text("use_wcet").matches("true|yes");
    model = Words.normal(root.find("etm").orElse(wcet ? "wcet" : "cache"));
    if (!List.of("wcet", "acet", "pet").contains(model)) {
      notes.onAll(
          EITHER,
          "the execution-time model "
              + Numbers.quote(model)
              + " is not modelled, so each job takes its WCET");
    }
    if (platform.policy().name().equals("least-laxity")) {
      notes.onAll(
          UNDERSTATES, "the timer of SimSo's LLF takes 1 us in each ms, which is not modelled");
      if (!model.equals("wcet")) {
        notes.onAll(EITHER, "SimSo's LLF ranks jobs by their WCET, and here by their true work");
      }
    }
    if (elements.stream().anyMatch(task -> task.find("followed_by").isPresent())) {
      notes.onAll(
          UNDERSTATES, "the jobs that one task releases for another (followed_by) are left out");
    }
  }

  TaskSetSpec read() {
    OnMiss usual =
        elements.stream().allMatch(task -> onMiss(task) == OnMiss.CONTINUE)
            ? OnMiss.CONTINUE
            : OnMiss.ABORT;
    List<TaskSpec> tasks =
        IntStream.range(0, elements.size())
            .mapToObj(i -> elements.get(i).place().blame(() -> task(i, usual)))
            .flatMap(Optional::stream)
            .toList();
    noteOrder(tasks);
    return notes.finish(
        TaskSetSpec.builder()
            .unit(Unit.MS)
            .policy(platform.policy())
            .cores(platform.cores())
            .processors(
                platform.described(
                    tasks.stream()
                        .flatMap(task -> task.core().stream())
                        .collect(Collectors.toSet()),
                    cyclesPerMs))
            .onMiss(usual)
            .highestPriority(HighestPriority.HIGHEST_NUMBER),
        tasks);
  }

  /** SimSo's schedulers break ties in ways of their own. */
  private void noteOrder(List<TaskSpec> tasks) {
    Ties.note(tasks, platform.policy().name().equals("fixed-priority"), notes);
    if (platform.scheduler().equals("EDF") && tasks.size() > 2) {
      notes.onAll(
          PHASE,
          "of waiting jobs with equal deadlines the earlier release wins, whereas in SimSo the task"
              + " listed first does");
    }
    if (platform.scheduler().matches("FP|RM")) {
      Function<TaskSpec, Double> rank =
          task ->
              platform.scheduler().equals("FP")
                  ? (double) task.priority().orElseThrow()
                  : task.period() instanceof DistributionSpec.Constant period
                      ? -period.time().amount().doubleValue()
                      : Double.NaN;
      var ranks = ImmutableSortedMultiset.copyOf(tasks.stream().map(rank).toList());
      tasks.stream()
          .filter(
              task ->
                  ranks.count(rank.apply(task)) > 1
                      && !rank.apply(task).equals(ranks.elementSet().last()))
          .forEach(
              task ->
                  notes.onTask(
                      task.name(),
                      Doubt.of(
                              PHASE,
                              "SimSo puts a preempted job of %s behind others of its priority",
                              "give each a priority of its own")
                          .confined()));
    }
  }

  private static OnMiss onMiss(Element task) {
    return !task.has("abort_on_miss") || task.text("abort_on_miss").equals("yes")
        ? OnMiss.ABORT
        : OnMiss.CONTINUE;
  }

  /** Warns where SimSo does not do what the file seems to say. */
  private void noteSurprises(Element task, String name) {
    if (onMiss(task) == OnMiss.CONTINUE && !task.text("abort_on_miss").equals("no")) {
      notes.follow(name, Convention.ONLY_YES_ABORTS);
    }
    if (task.hasNonZero("preemption_cost") && !model.equals("cache")) {
      notes.follow(name, Convention.PREEMPTION_COST);
    }
  }

  private Optional<TaskSpec> task(int index, OnMiss usual) {
    Element element = elements.get(index);
    String name = element.find("name").orElse("t" + (index + 1));
    if (!names.add(Words.composed(name))) {
      name += " #" + (index + 1);
      notes.follow(name, Convention.SHARED_NAME);
    }
    Optional<String> core = platform.core(index);
    notes.runsOn(name, core.stream().toList());
    vocabulary.check(name, element.part());
    noteSurprises(element, name);
    Optional<Releases> releases = releases(element, name);
    if (releases.isEmpty()) {
      return Optional.empty();
    }
    BigDecimal deadline = instant(required(element, "deadline"));
    TaskSpec.Builder task =
        TaskSpec.builder(name, releases.get().gaps(), execution(element))
            .deadline(Time.of(deadline))
            .place(element.place());
    if (releases.get().first().signum() != 0) {
      task.offset(Time.of(releases.get().first()));
    }
    core.ifPresent(task::core);
    if (!priorities.isEmpty()) {
      task.priority(priorities.get(index));
    }
    if (platform.speed(index).doubleValue() < 1 && onMiss(element) == OnMiss.ABORT) {
      notes.onTask(
          name,
          Doubt.of(
                  UNDERSTATES,
                  "on a slow processor SimSo does not abort a job of %s that has run for WCET",
                  "")
              .onlyIf(Doubt.Condition.LATE));
    }
    if (onMiss(element) != usual) {
      task.onMiss(onMiss(element));
    }
    if (platform.cores() > 1
        && (onMiss(element) == OnMiss.CONTINUE || deadline.compareTo(releases.get().least()) > 0)) {
      notes.onAll(
          EITHER,
          "on several cores a job may start before the last one of its task has ended, whereas in"
              + " the source it waits");
    }
    return Optional.of(task.build());
  }

  private record Releases(BigDecimal first, DistributionSpec gaps, BigDecimal least) {}

  private Optional<Releases> releases(Element task, String name) {
    if (!task.text("task_type").matches("|(?i:periodic)|APeriodic|Sporadic|Stationary")) {
      notes.onCore(
          name,
          EITHER,
          "SimSo takes %s as periodic, as it minds the letter case of 'task_type'",
          "correct that");
    }
    String type =
        Words.choice(
            task.find("task_type")
                .orElse(task.text("periodic").equals("no") ? "aperiodic" : "periodic"),
            "task_type",
            List.of("periodic", "aperiodic", "sporadic", "stationary"));
    if (type.equals("periodic")) {
      BigDecimal period = instant(required(task, "period"));
      BigDecimal first = instant(task.number("activationdate").orElse(BigDecimal.ZERO));
      return Optional.of(new Releases(first, Shapes.constant(period), period));
    }
    List<BigDecimal> dates =
        type.equals("aperiodic")
            ? List.of()
            : list(task, "list_activation_dates").stream().map(this::instant).sorted().toList();
    if (dates.isEmpty()) {
      notes.follow(name, Convention.NO_DATES);
    } else if (dates.size() == 1) {
      notes.onCore(
          name,
          UNDERSTATES,
          "sporadic tasks with a single job have no period, and are left out: %s");
    }
    return dates.size() < 2 ? Optional.empty() : Optional.of(sporadic(dates, name));
  }

  private Releases sporadic(List<BigDecimal> dates, String name) {
    List<BigDecimal> gaps =
        IntStream.range(1, dates.size())
            .mapToObj(i -> dates.get(i).subtract(dates.get(i - 1)))
            .toList();
    notes.onCore(
        name,
        OVERSTATES,
        "the sporadic releases of %s go on for ever, with the gaps between their dates");
    if (platform.policy().name().equals("rate-monotonic")) {
      notes.onCore(
          name, EITHER, "SimSo ranks %s by the unused 'period', and here the gaps set the rank");
    }
    BigDecimal least = Collections.min(gaps);
    Trace trace = measurements.trace(all -> gaps.forEach(gap -> all.add(gap.doubleValue(), 1)));
    return new Releases(
        dates.get(0),
        least.compareTo(Collections.max(gaps)) == 0
            ? Shapes.constant(least)
            : DistributionSpec.sequence(trace, null),
        least);
  }

  private DistributionSpec execution(Element task) {
    if (model.equals("pet")) {
      return modes(task, cyclesPerMs);
    }
    BigDecimal wcet = work(required(task, "wcet"), BigDecimal.ONE);
    if (!model.equals("acet")) {
      return Shapes.constant(wcet);
    }
    BigDecimal sd = task.number("et_stddev").orElse(BigDecimal.ZERO);
    return new CappedNormal(
            work(required(task, "acet"), BigDecimal.ONE), work(sd, BigDecimal.ONE), wcet)
        .spec();
  }

  private static DistributionSpec modes(Element task, BigDecimal cyclesPerMs) {
    List<BigDecimal> modes = list(task, "modes");
    List<BigDecimal> probabilities = list(task, "proba");
    if (modes.isEmpty() || modes.size() != probabilities.size()) {
      throw new InputException(
          "the task has " + modes.size() + " 'modes' and " + probabilities.size() + " 'proba'",
          "give one probability for each mode");
    }
    Map<Time, Double> table = new LinkedHashMap<>();
    for (int i = 0; i < modes.size(); i++) {
      table.merge(
          Time.of(work(modes.get(i), cyclesPerMs)),
          probabilities.get(i).doubleValue(),
          Double::sum);
    }
    return DistributionSpec.table(table);
  }

  private static BigDecimal work(BigDecimal amount, BigDecimal perMs) {
    BigDecimal time = Time.of(Shapes.denoised(amount)).amount();
    // What is short and exact stays so.
    BigDecimal exact = time.divide(perMs, MathContext.DECIMAL128).stripTrailingZeros();
    return exact.scale() <= 9 ? exact : Shapes.quotient(time, perMs, RoundingMode.CEILING);
  }

  /** SimSo drops the part of a date or period that is less than a cycle. */
  private BigDecimal instant(BigDecimal printed) {
    BigDecimal time = Time.of(Shapes.denoised(printed)).amount();
    int decimals = Math.max(6, cyclesPerMs.precision() - cyclesPerMs.scale() - 1);
    if (time.scale() > decimals) {
      notes.follow(Convention.WHOLE_CYCLES, decimals);
    }
    return time.setScale(decimals, RoundingMode.FLOOR);
  }

  private static List<BigDecimal> list(Element task, String attribute) {
    Iterable<String> items =
        Splitter.onPattern("[,\\s\\[\\]]").omitEmptyStrings().split(task.text(attribute));
    Limits.VALUES.check(Iterables.size(items), task.place());
    return Streams.stream(items).map(item -> Numbers.decimal(item, "'" + attribute + "'")).toList();
  }

  private static BigDecimal required(Element task, String attribute) {
    return task.number(attribute)
        .orElseThrow(() -> new InputException("the task has no '" + attribute + "'", "add one"));
  }

  static BigDecimal positive(Element element, String attribute, BigDecimal fallback) {
    BigDecimal value = element.number(attribute).orElse(fallback);
    if (value.signum() <= 0) {
      throw new InputException(
          element.place(), "'" + attribute + "' is " + value, "give a number above 0");
    }
    return value;
  }
}
