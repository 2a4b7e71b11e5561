package org.stochrt.it.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.it.differential.Scenario.Table;

/**
 * The long-run shares of a scenario, from every outcome of its naive schedule. The chain is solved
 * by eliminating one state after another, which subtracts nothing and so keeps rare misses
 * accurate.
 */
final class NaiveTruth {
  /** A step to a state that no path reaches with this probability stays where it is. */
  private static final double UNREACHED = 1e-22;

  /** The same where the chain still fits, since the long run may lie beyond several rare steps. */
  private static final double FAR_UNREACHED = 1e-90;

  private static final int LONGEST_BACKLOG = 60;

  /**
   * The most ticks for which such a cut is taken to be felt, unless the phasing or a Markov state
   * changes only rarely.
   */
  private static final double AFTERMATH = 1e4;

  private static final int MOST_PRODUCTS = 3_000_000;

  /** A share, to within an absolute error. */
  record Share(double value, double error) {}

  /**
   * A state with its steps, and the mean counts on the way: ticks, cuts, and then each subject's
   * jobs and misses.
   */
  private final class Node {
    final Map<Node, Double> steps = new LinkedHashMap<>();
    final Set<Node> sources = new LinkedHashSet<>();
    final double[] counts = new double[2 * set.tasks.size() + 4];
    final NaiveWorld world;
    final double reach;

    Node(NaiveWorld world, double reach) {
      this.world = world;
      this.reach = reach;
    }

    void add(Node target, double probability) {
      steps.merge(target, probability, Double::sum);
      target.sources.add(this);
    }
  }

  /** Plays one script of draws, and takes the first value wherever the script has run out. */
  private static final class Script implements NaiveWorld.Fate {
    final List<Integer> choices = new ArrayList<>();
    final List<Integer> sizes = new ArrayList<>();
    double[] counts = new double[0];
    double probability;
    int next;

    @Override
    public int draw(Table table) {
      if (table.values.length == 1) {
        return table.values[0];
      }
      if (next == choices.size()) {
        choices.add(0);
        sizes.add(table.values.length);
      }
      int choice = choices.get(next++);
      probability *= table.probabilities[choice];
      return table.values[choice];
    }

    @Override
    public void judge(int subject, boolean missed) {
      counts[2 * subject + 2]++;
      counts[2 * subject + 3] += missed ? 1 : 0;
    }

    boolean advance() {
      for (int last = choices.size() - 1; last >= 0; last--) {
        if (choices.get(last) + 1 < sizes.get(last)) {
          choices.set(last, choices.get(last) + 1);
          return true;
        }
        choices.remove(last);
        sizes.remove(last);
      }
      return false;
    }
  }

  private final Scenario set;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(node -> -node.reach));
  private final Node start;
  private final double unreached;

  private NaiveTruth(Scenario set, double unreached) {
    this.set = set;
    this.unreached = unreached;
    start = new Node(new NaiveWorld(set), 1);
  }

  /** Returns each task's share and then the objective's, unless the chain is too large. */
  static Optional<List<Share>> of(Scenario set, int mostStates) {
    return of(set, mostStates, UNREACHED)
        .map(cut -> cut.get(0).error() > 0 ? of(set, mostStates, FAR_UNREACHED).orElse(cut) : cut);
  }

  private static Optional<List<Share>> of(Scenario set, int mostStates, double unreached) {
    var truth = new NaiveTruth(set, unreached);
    truth.open.add(truth.start);
    while (!truth.open.isEmpty() && truth.nodes.size() < mostStates) {
      truth.expand(truth.open.remove());
    }
    return truth.open.isEmpty() ? truth.solve() : Optional.empty();
  }

  private void expand(Node node) {
    var script = new Script();
    do {
      script.counts = new double[node.counts.length];
      script.probability = 1;
      script.next = 0;
      NaiveWorld world = node.world.copy();
      do {
        world.tick(script);
        script.counts[0]++;
      } while (script.next == 0 && !world.isAtRelease());
      if (script.probability > 0) {
        step(node, world, script);
      }
    } while (script.advance());
  }

  private void step(Node node, NaiveWorld world, Script script) {
    String key = world.key();
    double reach = node.reach * script.probability;
    boolean cut =
        !nodes.containsKey(key) && (reach < unreached || world.backlog() > LONGEST_BACKLOG);
    script.counts[1] = cut ? 1 : 0;
    Arrays.setAll(node.counts, i -> node.counts[i] + script.probability * script.counts[i]);
    node.add(
        cut
            ? node
            : nodes.computeIfAbsent(
                key,
                unused -> {
                  var found = new Node(world, reach);
                  open.add(found);
                  return found;
                }),
        script.probability);
  }

  private Optional<List<Share>> solve() {
    // The entry has no step back to it, so it ends with one step into each closed class.
    var entry = new Node(start.world, 1);
    entry.add(start, 1);
    List<Node> order = new ArrayList<>(List.of(start));
    order.addAll(nodes.values());
    Collections.reverse(order);
    long products = 0;
    for (Node node : order) {
      products += (long) node.sources.size() * node.steps.size();
      if (products > MOST_PRODUCTS) {
        return Optional.empty();
      }
      eliminate(node);
    }
    double[] rates = new double[entry.counts.length];
    entry.steps.forEach(
        (cycle, weight) ->
            Arrays.setAll(rates, i -> rates[i] + weight * cycle.counts[i] / cycle.counts[0]));
    return Optional.of(
        IntStream.rangeClosed(0, set.tasks.size())
            .mapToObj(
                i ->
                    new Share(
                        rates[2 * i + 3] / rates[2 * i + 2],
                        AFTERMATH / rarestChange() * rates[1] / rates[2 * i + 2]))
            .toList());
  }

  private double rarestChange() {
    // Beside a queue that stays full, any time can start or end a regime.
    boolean drops = set.tasks.stream().anyMatch(task -> task.keepLast > 0 || task.maxPending > 0);
    return set.tasks.stream()
        .flatMap(
            task ->
                Stream.of(
                    List.of(task.period),
                    task.transitions,
                    drops ? task.times() : List.<Table>of()))
        .flatMap(List::stream)
        .flatMapToDouble(table -> Arrays.stream(table.probabilities))
        .filter(p -> p > 0)
        .min()
        .orElse(1);
  }

  private static void eliminate(Node node) {
    node.steps.remove(node);
    node.sources.remove(node);
    double leaving = node.steps.values().stream().mapToDouble(Double::doubleValue).sum();
    if (node.steps.isEmpty()) {
      return;
    }
    node.steps.keySet().forEach(target -> target.sources.remove(node));
    for (Node source : node.sources) {
      double visits = source.steps.remove(node) / leaving;
      Arrays.setAll(source.counts, i -> source.counts[i] + visits * node.counts[i]);
      node.steps.forEach((target, probability) -> source.add(target, visits * probability));
    }
  }
}
