package org.stochrt.it.differential;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.stochrt.api.Unit;

/**
 * Writes a small set with continuous times, rates and measured traces, whose margins are often a
 * few microseconds. One seed gives the same system under every {@link Change}. Times are drawn in
 * µs.
 */
final class TypedSet {
  private static final List<String> POLICIES =
      List.of(
          "fixed-priority",
          "fixed-priority",
          "fixed-priority",
          "rate-monotonic",
          "edf",
          "fifo",
          "shortest-remaining",
          "round-robin:quantum=1ms");
  private static final List<String> RATES =
      List.of("29.97Hz", "59.94Hz", "119.88Hz", "101Hz", "60Hz");
  private static final List<String> UNITS = List.of("ns", "us", "s");

  private final SplittableRandom random;
  private final Change change;
  private final String unit;
  private final boolean measured;
  private final boolean stepped;
  private final boolean chained;
  private final boolean partitioned;
  private final boolean triggers;
  private boolean hasRate;
  private boolean joins;

  /** The usual work of the tasks so far, which is where the tightest deadlines and offsets lie. */
  private long work;

  final String yaml;

  TypedSet(long seed, Change change) {
    random = new SplittableRandom(seed);
    this.change = change;
    unit = change == Change.ANOTHER_UNIT ? UNITS.get((int) (seed % UNITS.size())) : "ms";
    measured = seed % 8 == 0;
    stepped = seed % 3 == 1;
    partitioned = seed % 5 == 2;
    chained = oneIn(5);
    triggers = oneIn(stepped ? 3 : 6);
    yaml = write();
  }

  /**
   * Returns whether the numbers are about the set as typed, which no decimal tick makes of a rate.
   */
  boolean isExact() {
    return !(change == Change.FINER_RESOLUTION && hasRate);
  }

  private String write() {
    String policy = partitioned && oneIn(4) && !stepped ? "ros2" : any(POLICIES);
    int count = random.nextInt(2, 4);
    List<String> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      tasks.add(task(i, count));
    }
    if (joins) {
      tasks.add(
          "{name: helper, core: a, priority: 5, deadline: "
              + time(9000)
              + ", execution: "
              + normal(300, 20)
              + "}");
    }
    // Under the other policies the order of the list breaks ties.
    if (change == Change.ANOTHER_ORDER && policy.equals("fixed-priority")) {
      Collections.reverse(tasks);
    } else if (change == Change.IDLE_TASK_BELOW) {
      tasks.add("{name: idle, core: a, priority: 9, period: 7.3Hz, execution: 0}");
    } else if (change == Change.TASK_ON_ANOTHER_CORE) {
      tasks.add(
          "{name: far, core: b, period: 23.976Hz, execution: {normal: {mean: 1ms, sd: 10us}}}");
    }
    return "unit: "
        + unit
        + "\npolicy: "
        + policy
        + "\nlocking: inheritance\non-miss: "
        + any(List.of("abort", "continue"))
        + (change == Change.FINER_RESOLUTION ? "\nresolution: 1e-8ms" : "")
        + processors()
        + tasks.stream()
            .map(
                task ->
                    change == Change.PROCESSOR_WRITTEN_OTHERWISE
                        ? "{scale: 0.5, " + task.substring(1)
                        : task)
            .collect(Collectors.joining("\n  - ", "\ntasks:\n  - ", "\n"))
        + (chained
            ? "chains: [{name: c, path: [t0, t1], from: "
                + any(List.of("event", "release"))
                + ", deadline: "
                + time(work + 10_000L * random.nextInt(3))
                + ", max-miss: "
                + limit()
                + "}]\n"
            : "");
  }

  /**
   * The other way halves the speed with the work, doubles the frame, and adds an idle host with a
   * clock.
   */
  private String processors() {
    String cost = partitioned ? "switch: " + time(7) + ", " : "";
    String open = "[" + time(400) + ", " + time(5000) + "]";
    if (change == Change.PROCESSOR_WRITTEN_OTHERWISE) {
      return "\nprocessors: {host: {policy: fixed-priority, clock: own}, a: {"
          + cost
          + "speed: 0.5, inside: host, priority: 1"
          + (partitioned
              ? ", windows: {frame: "
                  + time(10_000)
                  + ", open: [["
                  + time(5400)
                  + ", "
                  + time(7000)
                  + "], ["
                  + time(7000)
                  + ", "
                  + time(10_000)
                  + "], "
                  + open
                  + "]}"
              : "")
          + "}}";
    }
    return partitioned
        ? "\nprocessors: {b: {}, a: {"
            + cost
            + "windows: {frame: "
            + time(5000)
            + ", open: ["
            + open
            + "]}}}"
        : "";
  }

  private String task(int index, int count) {
    long period = any(List.of(10_000L, 10_000L, 20_000L, 15_000L));
    long usual = 500L * random.nextLong(1, 1 + period * 9 / 5000 / count);
    List<String> keys =
        new ArrayList<>(List.of("name: t" + index, "core: a", "priority: " + index));
    boolean triggered = index == 1 && triggers;
    boolean plain = !triggered && oneIn(2);
    if (!triggered || !signals()) {
      keys.add(
          triggered ? "after: t0" : "period: " + (plain ? fixedPeriod(period) : period(period)));
    }
    if (!triggered && oneIn(2)) {
      keys.add("offset: " + time(near(oneIn(2) ? work : 500L * random.nextInt(20))));
    }
    if (!triggered && oneIn(5)) {
      String most = time(near(500L * random.nextInt(1, 6)));
      keys.add(
          "jitter: "
              + (change == Change.SHORTHANDS_WRITTEN_OUT ? "{uniform: [0, " + most + "]}" : most));
    }
    boolean preemptible = !oneIn(5);
    keys.add(job(index, execution(usual), preemptible));
    if (stepped && oneIn(5)) {
      keys.add(any(List.of("max-pending: ", "keep-last: ")) + random.nextInt(1, 3));
    }
    work += usual;
    if (triggered || !oneIn(4)) {
      keys.add(
          "deadline: " + time(near(any(List.of(usual, work, work, work + usual, 2 * period)))));
    } else if (plain && change == Change.SHORTHANDS_WRITTEN_OUT) {
      keys.add("deadline: " + time(period));
    }
    keys.add("preemptible: " + preemptible);
    keys.add("max-miss: " + limit());
    return "{" + String.join(", ", keys) + "}";
  }

  /**
   * Returns whether {@code after} is written as a signal, which would also carry a chain's data.
   */
  private boolean signals() {
    return triggers && !chained && change == Change.SHORTHANDS_WRITTEN_OUT;
  }

  /**
   * Writes what a job does. Its steps are split, or its shorthands written out, as the change asks.
   */
  private String job(int index, String execution, boolean preemptible) {
    boolean split = change == Change.STEP_SPLIT_IN_TWO;
    boolean written = change == Change.SHORTHANDS_WRITTEN_OUT;
    int kind = stepped ? random.nextInt(5) : 0;
    List<String> steps = new ArrayList<>(List.of("{run: " + execution + "}"));
    if (kind == 1) {
      steps.addAll(0, List.of(run(100), "{lock: m}", run(150), "{unlock: m}"));
    } else if (kind == 2) {
      String rest = uniform(near(400), 900);
      steps.add(
          split
              ? "{wait: " + time(50) + "}, {wait: " + rest + "}"
              : "{wait: {sum: [" + time(50) + ", " + rest + "]}}");
    } else if (kind == 3 && index == 0) {
      joins = true;
      steps.add("{signal: helper}, {join: helper}");
    } else if (kind >= 3 && (!preemptible || split)) {
      steps.add("yield");
    }
    if (kind >= 2) {
      steps.add(split ? run(40) + ", " + run(60) : run(100));
    }
    if (index == 0 && signals()) {
      steps.add("{signal: t1}");
    }
    if (kind >= 2 || written) {
      return "steps: " + steps + ", sequential: " + (kind >= 2);
    }
    return kind == 0
        ? "execution: " + execution
        : "execution: {sum: ["
            + time(250)
            + ", "
            + execution
            + "]}, critical: [{lock: m, start: "
            + time(100)
            + ", length: "
            + time(150)
            + "}]";
  }

  private String run(long micros) {
    return "{run: " + time(micros) + "}";
  }

  private String fixedPeriod(long period) {
    return period == 10_000 && change != Change.SHORTHANDS_WRITTEN_OUT ? "100Hz" : time(period);
  }

  private String period(long usual) {
    int kind = random.nextInt(measured ? 6 : 5);
    hasRate |= kind < 2;
    return switch (kind) {
      case 0, 1 -> any(RATES);
      case 2 -> normal(usual, any(List.of(1L, 30L, 500L)));
      case 3 -> uniform(usual, usual + any(List.of(2L, 4000L)));
      case 4 -> "{" + time(usual) + ": 0.5, " + time(near(2 * usual)) + ": 0.5}";
      default -> trace(usual, any(List.of(1, 3, 900)));
    };
  }

  private String execution(long usual) {
    if (measured && oneIn(2)) {
      return trace(usual, any(List.of(3, 400, 1500)));
    }
    long first = change == Change.STEP_SPLIT_IN_TWO ? 200 : 0;
    long rest = usual - first;
    String time =
        switch (random.nextInt(6)) {
          case 0 -> time(rest);
          case 1 -> "{" + time(rest) + ": 0.99, " + time(near(rest + usual)) + ": 0.01}";
          case 2 -> normal(near(rest), any(List.of(1L, 2L, 25L)));
          case 3 -> uniform(rest - 250, near(rest + any(List.of(0L, 250L))));
          case 4 ->
              "{sum: [" + time(rest - 250) + ", {exponential: {mean: " + time(usual / 5) + "}}]}";
          default ->
              "{sum: ["
                  + time(rest - 250)
                  + ", {lognormal: {mean: "
                  + time(250)
                  + ", sd: "
                  + time(100)
                  + "}}]}";
        };
    return first == 0 ? time : "{sum: [" + time(first) + ", " + time + "]}";
  }

  private String normal(long mean, long deviation) {
    return "{normal: {mean: "
        + time(mean)
        + ", sd: "
        + time(deviation)
        + ", min: "
        + time(mean - 8 * deviation)
        + ", max: "
        + time(mean + 8 * deviation)
        + "}}";
  }

  private String uniform(long from, long to) {
    BinaryOperator<String> range = (low, high) -> "{uniform: [" + low + ", " + high + "]}";
    String middle = nanos(500 * (from + to));
    return change == Change.SHORTHANDS_WRITTEN_OUT
        ? "{mixture: [{probability: 0.5, time: "
            + range.apply(time(from), middle)
            + "}, {probability: 0.5, time: "
            + range.apply(middle, time(to))
            + "}]}"
        : range.apply(time(from), time(to));
  }

  /** Samples in ns, whose long ones come in runs half of the time. */
  private String trace(long usual, int spread) {
    int run = any(List.of(1, 12));
    List<String> samples = new ArrayList<>();
    while (samples.size() < 240) {
      long level = oneIn(6) ? 1000L * spread : 0;
      for (int i = 0; i < run; i++) {
        samples.add(nanos(1000 * usual + level - random.nextLong(100L * spread)));
      }
    }
    return "{samples: " + samples + "}";
  }

  private long near(long micros) {
    return Math.max(0, micros + any(List.of(0, 0, -1, 1, 3, -5, 40)));
  }

  private String limit() {
    return any(List.of("1e-6", "1e-3", "0.03", "0.3"));
  }

  private String time(long micros) {
    return nanos(1000 * micros);
  }

  private String nanos(long nanos) {
    return BigDecimal.valueOf(nanos)
        .multiply(Unit.NS.in(Unit.parse(unit)))
        .stripTrailingZeros()
        .toPlainString();
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
