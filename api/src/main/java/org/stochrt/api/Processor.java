package org.stochrt.api;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The cores behind one label of {@link Task#core()}, in ticks. Each {@code with} method returns a
 * changed copy.
 *
 * @since 1.2
 */
public final class Processor {
  private final String label;
  private final Scheduler scheduler;
  private final Options options;
  private final int cores;
  private long switchCost;
  private long frame;
  private List<Long> edges = List.of();
  private Optional<String> host = Optional.empty();
  private long priority;
  private String clock = "";

  private Processor(String label, Scheduler scheduler, Options options, int cores) {
    this.label = label;
    this.scheduler = scheduler;
    this.options = options;
    this.cores = cores;
  }

  /** Returns some identical cores under one policy, which are always there. */
  public static Processor of(String label, Scheduler scheduler, Options options, int cores) {
    return new Processor(label, scheduler, options, cores);
  }

  private Processor with(Consumer<Processor> change) {
    var copy = new Processor(label, scheduler, options, cores);
    copy.switchCost = switchCost;
    copy.frame = frame;
    copy.edges = edges;
    copy.host = host;
    copy.priority = priority;
    copy.clock = clock;
    change.accept(copy);
    return copy;
  }

  /** Sets {@link #switchCost()}. */
  public Processor withSwitchCost(long ticks) {
    return with(copy -> copy.switchCost = ticks);
  }

  /** Sets {@link #frame()} and {@link #edges()}. */
  public Processor withWindows(long length, List<Long> times) {
    return with(
        copy -> {
          copy.frame = length;
          copy.edges = List.copyOf(times);
        });
  }

  /** Sets {@link #host()} and {@link #priority()}. */
  public Processor withHost(String other, long number) {
    return with(
        copy -> {
          copy.host = Optional.of(other);
          copy.priority = number;
        });
  }

  /** Sets {@link #clock()}. */
  public Processor withClock(String name) {
    return with(copy -> copy.clock = name);
  }

  /** Returns the label, which is empty where tasks name none. */
  public String label() {
    return label;
  }

  Scheduler scheduler() {
    return scheduler;
  }

  Options options() {
    return options;
  }

  /** Returns the policy with its options, for messages. */
  public String policy() {
    return scheduler.name() + (options.toString().isEmpty() ? "" : ":" + options);
  }

  /** Returns the number of cores. */
  public int cores() {
    return cores;
  }

  /** Returns the work that is added to a job each time that it is put on a core. */
  public long switchCost() {
    return switchCost;
  }

  /** Returns the time after which its windows repeat, or 0 if it is always open. */
  public long frame() {
    return frame;
  }

  /** Returns the times in a frame at which it opens and closes, in turn and ascending. */
  public List<Long> edges() {
    return edges;
  }

  /** Returns the share of the time for which it is open. */
  public double openShare() {
    return frame == 0
        ? 1
        : (double)
                IntStream.range(0, edges.size())
                    .mapToLong(i -> i % 2 == 0 ? -edges.get(i) : edges.get(i))
                    .sum()
            / frame;
  }

  /** Returns the label of the processor on which it is one thread. */
  public Optional<String> host() {
    return host;
  }

  /** Returns that thread's priority, on the scale of {@link Task#priority()}. */
  public long priority() {
    return priority;
  }

  /** Returns the {@link Task#clock() clock} of its windows. */
  public String clock() {
    return clock;
  }
}
