package org.stochrt.it.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small task set in plain numbers, which the naive chain runs and the product reads as a file.
 */
final class Scenario {
  /** Values with their probabilities. */
  static final class Table {
    final int[] values;
    final double[] probabilities;

    Table(int[] values, double[] probabilities) {
      this.values = values;
      this.probabilities = probabilities;
    }

    static Table of(int value) {
      return new Table(new int[] {value}, new double[] {1});
    }

    static Table of(int usual, int other, double chance) {
      return usual == other
          ? of(usual)
          : new Table(new int[] {usual, other}, new double[] {1 - chance, chance});
    }

    double mean() {
      return IntStream.range(0, values.length).mapToDouble(i -> values[i] * probabilities[i]).sum();
    }

    @Override
    public String toString() {
      return IntStream.range(0, values.length)
          .mapToObj(i -> values[i] + ": " + probabilities[i])
          .collect(Collectors.joining(", ", "{", "}"));
    }
  }

  record Section(int lock, int start, int length) {}

  /** A step, with its time or with the number of its task or lock. */
  record Step(String kind, Table time, int target) {
    static Step of(String kind, int target) {
      return new Step(kind, Table.of(0), target);
    }

    @Override
    public String toString() {
      return switch (kind) {
        case "run", "wait" -> "{" + kind + ": " + time + "}";
        case "signal", "join" -> "{" + kind + ": t" + target + "}";
        case "lock", "unlock" -> "{" + kind + ": l" + target + "}";
        default -> kind;
      };
    }
  }

  /** One task. A number below 0 stands for a key that is left out. */
  static final class Load {
    Table period = Table.of(1);
    Table jitter = Table.of(0);

    /** The execution time in each Markov state, and the rows of the transitions. */
    List<Table> execution = List.of();

    List<Table> transitions = List.of(Table.of(0));
    List<Section> sections = List.of();
    int deadline = -1;
    int offset;
    int priority;
    int core;
    List<Integer> after = List.of();
    List<Step> steps = List.of();
    boolean signalled;
    int maxPending = -1;
    int keepLast = -1;
    int budget = -1;
    int serverPeriod;
    int parameter = -1;
    int virtualDeadline;
    boolean aborts = true;
    boolean preemptible = true;
    boolean sequential;
    double limit = 1;

    boolean hasPeriod() {
      return after.isEmpty() && !signalled;
    }

    List<Table> times() {
      return steps.isEmpty() ? execution : steps.stream().map(Step::time).toList();
    }

    boolean uses(int lock) {
      return sections.stream().anyMatch(own -> own.lock == lock)
          || steps.stream().anyMatch(own -> own.kind.equals("lock") && own.target == lock);
    }

    /** Returns the long-run distribution of two Markov states. */
    Table firstState() {
      if (transitions.size() == 1) {
        return Table.of(0);
      }
      double up = transitions.get(0).probabilities[1];
      return Table.of(0, 1, up / (up + transitions.get(1).probabilities[0]));
    }
  }

  /** What is said of one label. It is closed from one time in its frame to another. */
  static final class Cpu {
    String policy = "";
    int switchCost;
    int slowdown = 1;
    int frame = 1;
    int closes;
    int opens;

    boolean isOpen(int time) {
      return time % frame < closes || time % frame >= opens;
    }

    @Override
    public String toString() {
      return "policy: "
          + policy
          + ", switch: "
          + switchCost
          + ", speed: "
          + 1.0 / slowdown
          + (frame == 1
              ? ""
              : ", windows: {frame: "
                  + frame
                  + ", open: "
                  + Stream.of(List.of(0, closes), List.of(opens, frame))
                      .filter(ends -> ends.get(0) < ends.get(1))
                      .toList()
                  + "}");
    }
  }

  final List<Load> tasks = new ArrayList<>();
  final List<Cpu> cpus = new ArrayList<>();

  /** The priority at which the second processor is inside the first, or 0. */
  int threadPriority;

  String policy = "fixed-priority";
  int quantum = 1;
  int cores = 1;
  boolean inheritance;

  /** A tick that the product is told to use, or 1. */
  int resolution = 1;

  /** The chain's tasks, if there is a chain. */
  List<Integer> path = List.of();

  int chainDeadline;
  boolean fromEvent;
  boolean let;
  boolean age;

  /** The task whose bursts are asked about, or -1. */
  int bursting = -1;

  int misses;
  int within;

  /** The limit of the chain and of the burst. */
  double limit = 1;

  /**
   * Returns the mean time between a task's releases, if no job is lost. Only the first task
   * signals.
   */
  double meanGap(Load task) {
    long signals =
        tasks.get(0).steps.stream()
            .filter(step -> step.kind.equals("signal") && tasks.get(step.target).equals(task))
            .count();
    return task.hasPeriod()
        ? task.period.mean()
        : task.signalled
            ? meanGap(tasks.get(0)) / (double) signals
            : task.after.stream()
                .mapToDouble(other -> meanGap(tasks.get(other)))
                .max()
                .orElseThrow();
  }

  Cpu cpu(Load task) {
    return cpus.isEmpty() ? new Cpu() : cpus.get(task.core);
  }

  String policy(Load task) {
    return cpus.isEmpty() ? policy : cpu(task).policy;
  }

  /** Returns the factor on a task's work, which is its host's too. */
  int slowdown(Load task) {
    return cpu(task).slowdown * (threadPriority > 0 && task.core == 1 ? cpus.get(0).slowdown : 1);
  }

  String yaml() {
    var out =
        new StringBuilder(
            "policy: "
                + policy
                + (policy.matches("round-robin|least-laxity") ? ":quantum=" + quantum : "")
                + "\n");
    out.append(cores > 1 ? "cores: " + cores + "\n" : "")
        .append(inheritance ? "locking: inheritance\n" : "")
        .append(resolution > 1 ? "resolution: " + resolution + "\n" : "")
        .append(cpus.isEmpty() ? "" : "processors:\n");
    IntStream.range(0, cpus.size())
        .forEach(
            i ->
                out.append(
                    "  "
                        + i
                        + ": {"
                        + cpus.get(i)
                        + (i == 1 && threadPriority > 0
                            ? ", inside: 0, priority: " + threadPriority
                            : "")
                        + "}\n"));
    out.append("tasks:\n");
    IntStream.range(0, tasks.size())
        .forEach(i -> out.append("  - {").append(String.join(", ", keys(i))).append("}\n"));
    if (!path.isEmpty()) {
      out.append(
          "chains: [{name: chain, path: "
              + path.stream().map(i -> "t" + i).toList()
              + ", from: "
              + (fromEvent ? "event" : "release")
              + (age ? ", measure: age" : "")
              + ", communication: "
              + (let ? "let" : "implicit")
              + ", deadline: "
              + chainDeadline
              + ", max-miss: "
              + limit
              + "}]\n");
    }
    return out.toString();
  }

  private List<String> keys(int index) {
    Load task = tasks.get(index);
    List<String> keys =
        new ArrayList<>(
            List.of("name: t" + index, "priority: " + task.priority, "max-miss: " + task.limit));
    BiConsumer<Boolean, String> put =
        (wanted, text) -> {
          if (wanted) {
            keys.add(text);
          }
        };
    put.accept(task.hasPeriod(), "period: " + task.period + ", offset: " + task.offset);
    put.accept(
        !task.after.isEmpty(),
        "after: "
            + (task.after.size() == 1
                ? "t" + task.after.get(0)
                : task.after.stream().map(i -> "t" + i).toList()));
    put.accept(!task.steps.isEmpty(), "steps: " + task.steps);
    put.accept(task.maxPending > 0, "max-pending: " + task.maxPending);
    put.accept(task.keepLast > 0, "keep-last: " + task.keepLast);
    put.accept(
        task.steps.isEmpty(),
        "execution: "
            + (task.execution.size() == 1
                ? task.execution.get(0)
                : "{markov: {states: "
                    + task.execution
                    + ", transitions: "
                    + task.transitions.stream()
                        .map(row -> Arrays.toString(row.probabilities))
                        .toList()
                    + "}}"));
    put.accept(task.deadline >= 0, "deadline: " + task.deadline);
    put.accept(task.jitter.mean() > 0, "jitter: " + task.jitter);
    put.accept(!task.aborts, "on-miss: continue");
    put.accept(!task.preemptible, "preemptible: false");
    put.accept(task.sequential == task.steps.isEmpty(), "sequential: " + task.sequential);
    put.accept(
        !cpus.isEmpty() || tasks.stream().anyMatch(other -> other.core > 0), "core: " + task.core);
    put.accept(
        task.budget >= 0,
        "reservation: {budget: " + task.budget + ", period: " + task.serverPeriod + "}");
    put.accept(
        !task.sections.isEmpty(),
        "critical: "
            + task.sections.stream()
                .map(
                    s ->
                        "{lock: l" + s.lock + ", start: " + s.start + ", length: " + s.length + "}")
                .toList());
    put.accept(
        index == bursting,
        "bursts: [{misses: " + misses + ", within: " + within + ", max: " + limit + "}]");
    put.accept(
        task.parameter >= 0,
        "parameters: {"
            + switch (policy) {
              case "dual-priority" -> "promotion: ";
              case "edf-vd" -> "virtual-deadline: " + task.virtualDeadline + ", budget: ";
              default -> "threshold: ";
            }
            + task.parameter
            + "}");
    return keys;
  }
}
