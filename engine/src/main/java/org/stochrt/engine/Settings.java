package org.stochrt.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.Request;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.Selection;

/** How to run an analysis. Each method returns a changed copy. */
public final class Settings {
  /** All tasks, analyzers chosen automatically, seed 1, normal effort and every core. */
  public static final Settings DEFAULT = new Settings();

  private List<Selection> analyzers = List.of();
  private List<String> tasks = List.of();
  private long seed = 1;
  private int threads = Runtime.getRuntime().availableProcessors();
  private double work = Effort.NORMAL.work();
  private Request.Purpose purpose = Request.Purpose.FULL;
  private Optional<Unit> unit = Optional.empty();
  private Monitor monitor = Monitor.NONE;
  private Optional<Dependence> dependence = Optional.empty();
  private boolean exactTime;

  private Settings() {}

  private Settings with(Consumer<Settings> change) {
    var copy = new Settings();
    copy.analyzers = analyzers;
    copy.tasks = tasks;
    copy.seed = seed;
    copy.threads = threads;
    copy.work = work;
    copy.purpose = purpose;
    copy.unit = unit;
    copy.monitor = monitor;
    copy.dependence = dependence;
    copy.exactTime = exactTime;
    change.accept(copy);
    return copy;
  }

  /** Runs only these analyzers, each given as {@code NAME} or {@code NAME:key=value,…}. */
  public Settings withAnalyzers(String... selections) {
    return withAnalyzers(Arrays.stream(selections).map(Selection::parse).toList());
  }

  /** Runs only these analyzers. With none, they are chosen automatically. */
  public Settings withAnalyzers(List<Selection> selections) {
    return with(copy -> copy.analyzers = List.copyOf(selections));
  }

  /** Answers for these tasks only. With none, it answers for all. */
  public Settings withTasks(List<String> names) {
    return with(copy -> copy.tasks = List.copyOf(names));
  }

  /** Sets the seed of all randomness. */
  public Settings withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** Sets the number of threads, which never changes a result. */
  public Settings withThreads(int count) {
    if (count < 1 || count > 4096) {
      throw new InputException("the number of threads is " + count, "give from 1 to 4096");
    }
    return with(copy -> copy.threads = count);
  }

  /** Sets how much work may be spent. */
  public Settings withEffort(Effort effort) {
    return withWork(effort.work());
  }

  /** Sets the effort as a figure, in the units of {@link Request#budget()}. Normal is 1.5e10. */
  public Settings withWork(double budget) {
    if (!(budget > 0 && Double.isFinite(budget))) {
      throw new InputException("the work is " + budget, "give a number above 0");
    }
    return with(copy -> copy.work = budget);
  }

  /** Says how much of each result will be used, so that the rest can be left out. */
  public Settings withPurpose(Request.Purpose use) {
    return with(copy -> copy.purpose = use);
  }

  /** Sets the unit of results, and of bare numbers in a task set that states none. */
  public Settings withUnit(Unit resultUnit) {
    return with(copy -> copy.unit = Optional.of(resultUnit));
  }

  /** Sets who follows the work, and can cancel it. */
  public Settings withMonitor(Monitor observer) {
    return with(copy -> copy.monitor = observer);
  }

  /** Returns the analyzers named, if any. */
  public List<Selection> analyzers() {
    return analyzers;
  }

  /** Returns the tasks named, if any. */
  public List<String> tasks() {
    return tasks;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns the number of threads. */
  public int threads() {
    return threads;
  }

  /** Returns the effort as a figure. */
  public double work() {
    return work;
  }

  /** Returns who follows the work. */
  public Monitor monitor() {
    return monitor;
  }

  /**
   * Returns how much of each result will be used.
   *
   * @since 1.1
   */
  public Request.Purpose purpose() {
    return purpose;
  }

  /**
   * Returns the unit of results, if one is set.
   *
   * @since 1.1
   */
  public Optional<Unit> unit() {
    return unit;
  }

  /**
   * Sets how the order of every trace is modelled, whatever the trace says itself.
   *
   * @since 1.1
   */
  public Settings withDependence(Dependence model) {
    return with(copy -> copy.dependence = Optional.of(model));
  }

  /**
   * Returns how the order of every trace is modelled, if that is set.
   *
   * @since 1.1
   */
  public Optional<Dependence> dependence() {
    return dependence;
  }

  /**
   * Makes {@link Stochrt#inTicks} and {@link Stochrt#simulate} give the exact view in place of the
   * coarse one. Analyses choose their view themselves.
   *
   * @since 1.2
   */
  public Settings withExactTime() {
    return with(copy -> copy.exactTime = true);
  }

  boolean exactTime() {
    return exactTime;
  }
}
