package org.stochrt.engine.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.judge.CrossCheck;

/**
 * An experiment over a grid of random task sets. A set depends on its index alone, so the work can
 * be split or resumed anywhere.
 *
 * @param recipe how the sets are made
 * @param utilizations one axis of the grid
 * @param taskCounts the other axis
 * @param repeats the number of sets at each point
 * @param policies the policies under which each set is analysed
 * @param settings the analyzers, the seed, the threads, and each analyzer's work on one set
 * @param plugins the {@link PluginDigest} of the engine that runs it
 */
public record Sweep(
    Recipe recipe,
    List<Double> utilizations,
    List<Integer> taskCounts,
    long repeats,
    List<Selection> policies,
    Settings settings,
    String plugins) {
  /** Enough sets in flight that one slow set does not leave the other threads idle. */
  private static final int AHEAD_PER_THREAD = 16;

  /** Checks the grid. */
  public Sweep {
    if (repeats < 1 || repeats > 1_000_000_000) {
      throw new InputException(
          "there are " + repeats + " sets at each point", "give from 1 to 1000000000");
    }
    taskCounts.forEach(
        tasks -> utilizations.forEach(utilization -> Generator.check(tasks, utilization)));
  }

  /** Returns settings with the share of an analysis's work that one set of a sweep gets. */
  public static Settings forEachSet(Settings analysis) {
    return analysis.withWork(analysis.work() * Budgets.SWEEP_SET);
  }

  /** Returns the number of sets. */
  public long size() {
    return repeats * utilizations.size() * taskCounts.size();
  }

  /** Returns a short code for everything that decides the rows, to tell one sweep from another. */
  public String fingerprint() {
    return fingerprint(plugins);
  }

  /** Returns the code that releases before 1.2 gave it. */
  public String withoutPlugins() {
    return fingerprint("");
  }

  /** Returns whether rows with this label belong to it. */
  public boolean computed(RunLabel label) {
    return label
        .fingerprint()
        .equals(label.predatesPluginDigests() ? withoutPlugins() : fingerprint());
  }

  private String fingerprint(String digest) {
    String identity =
        List.of(
                recipe,
                utilizations,
                taskCounts,
                repeats,
                policies,
                settings.analyzers(),
                settings.seed(),
                settings.work())
            + digest;
    return "r" + UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString().substring(0, 8);
  }

  /** Returns the same sweep on another number of threads. */
  public Sweep withThreads(int threads) {
    return new Sweep(
        recipe,
        utilizations,
        taskCounts,
        repeats,
        policies,
        settings.withThreads(threads),
        plugins);
  }

  /** Checks the policies and analyzers named, without analysing a set. */
  public void check(Stochrt engine) {
    TaskSetSpec spec = Generator.generate(recipe, taskCounts.get(0), utilizations.get(0), 1);
    for (Selection policy : policies) {
      var unused = engine.inTicks(spec.under(policy), settings);
    }
  }

  /** Analyses a shard's sets below the index {@code end}, and passes each on in order. */
  public void run(Stochrt engine, Shard shard, long end, Consumer<List<SweepRow>> sink) {
    ExecutorService pool = Executors.newFixedThreadPool(settings.threads());
    try {
      Deque<CompletableFuture<List<SweepRow>>> inFlight = new ArrayDeque<>();
      long next = shard.first();
      for (long set = shard.first(); set < end; set += shard.stride()) {
        for (;
            next < end && inFlight.size() < AHEAD_PER_THREAD * settings.threads();
            next += shard.stride()) {
          long index = next;
          inFlight.add(CompletableFuture.supplyAsync(() -> rows(engine, index), pool));
        }
        sink.accept(inFlight.remove().join());
        settings.monitor().progress("sweep", (set + 1.0) / size());
      }
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      var unused = pool.shutdownNow();
    }
  }

  /**
   * Returns the contradictions among one set's rows. All sets share the chance of a false alarm.
   */
  public List<Contradiction> contradictions(List<SweepRow> set) {
    Map<String, List<Finding>> byTask = new LinkedHashMap<>();
    for (SweepRow row : set) {
      row.result()
          .ifPresent(
              result ->
                  byTask
                      .computeIfAbsent(
                          "set " + row.set() + ", " + row.policy() + ", " + row.task(),
                          key -> new ArrayList<>())
                      .add(Finding.of(row.analyzer(), result)));
    }
    var check = new CrossCheck(byTask.values().stream().flatMap(List::stream), size());
    return byTask.entrySet().stream()
        .flatMap(task -> check.contradictions(task.getKey(), task.getValue()).stream())
        .toList();
  }

  private List<SweepRow> rows(Stochrt engine, long set) {
    // Neighbouring indices cover the grid, so that a partial run already shows whole curves.
    double utilization = utilizations.get((int) (set % utilizations.size()));
    int tasks = taskCounts.get((int) (set / utilizations.size() % taskCounts.size()));
    // 48 bits, which spreadsheets keep whole.
    long seed =
        new SplittableRandom(new SplittableRandom(settings.seed()).nextLong() + set).nextLong()
            >>> 16;
    TaskSetSpec spec = Generator.generate(recipe, tasks, utilization, seed);
    Settings one =
        settings
            .withThreads(1)
            .withSeed(seed)
            .withMonitor(Monitor.NONE)
            .withPurpose(Request.Purpose.MISS)
            .withWork(settings.work() * policies.size());
    List<SweepRow> rows = new ArrayList<>();
    for (Analysis analysis : engine.comparePolicies(spec, policies, one)) {
      if (!analysis.faults().isEmpty()) {
        throw analysis.faults().get(0);
      }
      String policy = analysis.spec().policy().toString();
      for (TaskAnalysis task : analysis.tasks()) {
        for (Answer answer : answers(task)) {
          rows.add(
              new SweepRow(
                  set,
                  seed,
                  utilization,
                  tasks,
                  policy,
                  task.task().name(),
                  answer.label(),
                  answer.result(),
                  answer.refusal()));
        }
      }
    }
    return rows;
  }

  private record Answer(String label, Optional<Result> result, String refusal) {}

  private static List<Answer> answers(TaskAnalysis task) {
    return Stream.concat(
            task.findings().stream()
                .map(found -> new Answer(found.label(), Optional.of(found.result()), "")),
            task.skipped().stream()
                .map(skip -> new Answer(skip.label(), Optional.empty(), skip.reason())))
        .toList();
  }
}
