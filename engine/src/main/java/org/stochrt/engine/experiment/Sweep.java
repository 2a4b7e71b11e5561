package org.stochrt.engine.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.judge.CrossCheck;
import org.stochrt.engine.load.Registry;

/**
 * An experiment over many task sets, each under the same policies and with the same random numbers.
 *
 * @param policies those under which each set is analysed, or none for its own
 * @param settings the analyzers, the seed, the threads, and each analyzer's work on one set
 * @param automatic whether the automatic choice answers too
 * @param limit the limit for every task, in place of its own or the default
 * @param responses whether response times are wanted
 * @param plugins the {@link PluginDigest} of the engine that runs it
 */
public record Sweep(
    TaskSets sets,
    List<Selection> policies,
    Settings settings,
    boolean automatic,
    OptionalDouble limit,
    boolean responses,
    String plugins) {
  /** The limit of a task that has none. */
  public static final double DEFAULT_LIMIT = 1e-6;

  /** What the rows call the automatic choice. */
  public static final String AUTOMATIC = "automatic";

  /** Enough sets in flight that one slow set does not leave the other threads idle. */
  private static final int AHEAD_PER_THREAD = 16;

  /**
   * Earlier releases put the number of sets into their code, so it is found by trying up to this.
   */
  private static final int MOST_TRIED = 100_000;

  /**
   * Returns a sweep in which each set gets its share of an analysis's work. With no analyzer named,
   * it chooses.
   */
  public static Sweep of(
      Stochrt engine,
      TaskSets sets,
      List<Selection> policies,
      Settings analysis,
      OptionalDouble limit,
      boolean responses) {
    Settings each = analysis.withWork(analysis.work() * Budgets.SWEEP_SET);
    String plugins = PluginDigest.of(engine.extensions());
    if (!each.analyzers().isEmpty() || !sets.arePlain()) {
      return new Sweep(sets, policies, each, each.analyzers().isEmpty(), limit, responses, plugins);
    }
    var usual =
        new Sweep(
            sets,
            policies,
            each.withAnalyzers("heavy-traffic", "carry-in"),
            false,
            limit,
            responses,
            plugins);
    // It then answers under every policy, so that like is compared with like.
    boolean uncovered =
        new SetRows(usual, engine, 0)
            .rows().stream().collect(Collectors.groupingBy(SweepRow::policy)).values().stream()
                .anyMatch(rows -> rows.stream().allMatch(row -> row.result().isEmpty()));
    return new Sweep(sets, policies, usual.settings, uncovered, limit, responses, plugins);
  }

  /** Returns the number of sets. */
  public long size() {
    return sets.size();
  }

  /**
   * Returns whether its rows have their {@link SweepRow.Detail}. Numbers alone judge only plain
   * sets.
   */
  public boolean isDetailed() {
    return responses || !sets.arePlain();
  }

  /** Returns a short code for everything that decides the rows, to tell one sweep from another. */
  public String fingerprint() {
    return code(
        sets.identity(),
        plugins + (automatic || isDetailed() ? List.of(automatic, limit, responses) : ""));
  }

  private String code(String identity, String rest) {
    String all =
        List.of(identity, policies, settings.analyzers(), settings.seed(), settings.work()) + rest;
    return "r" + UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString().substring(0, 8);
  }

  /**
   * Returns whether rows with this label belong to it, or to a smaller one that it goes on from.
   */
  public boolean computed(RunLabel label) {
    return label.predatesPluginDigests()
        ? hadFormerly(label.fingerprint())
        : label.fingerprint().equals(fingerprint());
  }

  /** Returns whether releases before 1.2 gave this code to it, or to a smaller one. */
  public boolean hadFormerly(String fingerprint) {
    long repeats = sets instanceof GeneratedSets grid ? grid.repeats() : 0;
    return LongStream.concat(
            LongStream.of(repeats), LongStream.range(1, Math.min(repeats, MOST_TRIED)))
        .anyMatch(
            count ->
                sets.formerIdentity(count)
                    .filter(identity -> code(identity, "").equals(fingerprint))
                    .isPresent());
  }

  /** Returns the same sweep on another number of threads. */
  public Sweep withThreads(int threads) {
    return new Sweep(
        sets, policies, settings.withThreads(threads), automatic, limit, responses, plugins);
  }

  /** Checks the policies and analyzers named without analysing a set, and returns the warnings. */
  public List<String> check(Stochrt engine) {
    TaskSetSpec some = TaskSetSpec.of(TaskSpec.periodic("t", "1s", Map.of("1ms", 1.0)).build());
    var unused = engine.inTicks(some, settings);
    Registry names =
        new Registry(List.of(), engine.extensions().schedulers(), List.of(), List.of(), List.of());
    List<String> warnings = new ArrayList<>();
    for (Selection policy : policies) {
      Scheduler scheduler = policy.place().blame(() -> names.scheduler(policy.name()));
      var unusedOptions = policy.place().blame(() -> Options.parse(scheduler, policy.options()));
      List<String> keys = scheduler.parameters().stream().map(Option::name).toList();
      if (!keys.isEmpty()
          && sets instanceof GeneratedSets grid
          && grid.maker().parameters().stream().noneMatch(own -> keys.contains(own.key()))
          && sets.get(0, 1).tasks().stream()
              .allMatch(task -> Collections.disjoint(task.parameters().keySet(), keys))) {
        warnings.add(
            "no task has a parameter of "
                + policy.name()
                + " ("
                + String.join(", ", keys)
                + "), so it runs as its plain form; give --parameter");
      }
    }
    return warnings;
  }

  /** Analyses the sets of these indices, and passes each on in that order. */
  public void run(Stochrt engine, LongStream indices, Consumer<List<SweepRow>> sink) {
    ExecutorService pool = Executors.newFixedThreadPool(settings.threads());
    try {
      Deque<CompletableFuture<List<SweepRow>>> inFlight = new ArrayDeque<>();
      for (PrimitiveIterator.OfLong next = indices.iterator();
          next.hasNext() || !inFlight.isEmpty(); ) {
        while (next.hasNext() && inFlight.size() < AHEAD_PER_THREAD * settings.threads()) {
          long index = next.nextLong();
          inFlight.add(
              CompletableFuture.supplyAsync(() -> new SetRows(this, engine, index).rows(), pool));
        }
        List<SweepRow> rows = inFlight.remove().join();
        sink.accept(rows);
        settings.monitor().progress("sweep", (rows.get(0).set() + 1.0) / size());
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
      // Rows of a measured set are about different models of it, which its own analysis has told
      // apart.
      row.result()
          .filter(unused -> sets.arePlain())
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
}
