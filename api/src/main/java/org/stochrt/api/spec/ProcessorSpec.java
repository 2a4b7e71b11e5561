package org.stochrt.api.spec;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Time;

/**
 * What a task set says of the cores behind one label. Whatever is left out is as in the task set.
 * Each {@code with} method returns a changed copy.
 *
 * @since 1.2
 */
public final class ProcessorSpec {
  private final String label;
  private Optional<Selection> policy = Optional.empty();
  private OptionalInt cores = OptionalInt.empty();
  private BigDecimal speed = BigDecimal.ONE;
  private Optional<Time> switchCost = Optional.empty();
  private Optional<Time> frame = Optional.empty();
  private List<Time> edges = List.of();
  private Optional<String> host = Optional.empty();
  private long priority;
  private Optional<String> clock = Optional.empty();
  private OptionalLong bitRate = OptionalLong.empty();
  private Place place = Place.NOWHERE;

  private ProcessorSpec(String label) {
    this.label = label;
  }

  /** Returns a processor of which nothing is said yet. */
  public static ProcessorSpec of(String label) {
    if (label.isBlank()) {
      throw new InputException(
          "a processor's name is empty", "give it the label that its tasks use");
    }
    return new ProcessorSpec(label);
  }

  private ProcessorSpec with(Consumer<ProcessorSpec> change) {
    return with(label, change);
  }

  private ProcessorSpec with(String name, Consumer<ProcessorSpec> change) {
    var copy = new ProcessorSpec(name);
    copy.policy = policy;
    copy.cores = cores;
    copy.speed = speed;
    copy.switchCost = switchCost;
    copy.frame = frame;
    copy.edges = edges;
    copy.host = host;
    copy.priority = priority;
    copy.clock = clock;
    copy.bitRate = bitRate;
    copy.place = place;
    change.accept(copy);
    return copy;
  }

  /** Returns it with the set's spelling of each label. */
  ProcessorSpec linked(UnaryOperator<String> spelling) {
    return with(spelling.apply(label), copy -> copy.host = host.map(spelling));
  }

  /** Sets its own policy. */
  public ProcessorSpec withPolicy(Selection selection) {
    return with(copy -> copy.policy = Optional.of(selection));
  }

  /** Sets the number of cores that its tasks share. */
  public ProcessorSpec withCores(int count) {
    var unused = TaskSetSpec.builder().cores(count);
    return with(copy -> copy.cores = OptionalInt.of(count));
  }

  /** Sets the number that divides all work on it, but no wait. */
  public ProcessorSpec withSpeed(BigDecimal factor) {
    if (!(factor.doubleValue() >= 1e-9 && factor.doubleValue() <= 1e9)
        || factor.stripTrailingZeros().precision() > 15) {
      throw new InputException(
          "the speed is " + factor, "give a factor from 1e-9 to 1e9, in 15 digits or fewer");
    }
    return with(copy -> copy.speed = factor);
  }

  /** Sets the work that is added to a job each time that it is put on a core. */
  public ProcessorSpec withSwitchCost(Time time) {
    return with(copy -> copy.switchCost = Optional.of(time));
  }

  /**
   * Lets it run only in some windows of a frame, each given by the time at which it opens and that
   * at which it closes.
   */
  public ProcessorSpec withWindows(Time length, List<Time> times) {
    if (times.isEmpty() || times.size() % 2 != 0) {
      throw new InputException(
          "no window is open, or one lacks an end", "list pairs, as in open: [[0, 4], [6, 9]]");
    }
    return with(
        copy -> {
          copy.frame = Optional.of(length);
          copy.edges = List.copyOf(times);
        });
  }

  /** Makes it one thread on another processor, with a priority among that one's tasks. */
  public ProcessorSpec withHost(String other, long number) {
    return with(
        copy -> {
          copy.host = Optional.of(other);
          copy.priority = number;
        });
  }

  /**
   * Names the clock of its tasks and windows. With {@code own}, that is called like the processor.
   */
  public ProcessorSpec withClock(String name) {
    return with(copy -> copy.clock = Optional.of(name));
  }

  /** Makes it a CAN bus of so many bits a second. */
  public ProcessorSpec withBitRate(long bits) {
    if (bits < 1 || bits > 1_000_000) {
      throw new InputException(
          "the bus has " + bits + " bit/s", "give up to 1Mbit; CAN FD is not modelled");
    }
    return with(copy -> copy.bitRate = OptionalLong.of(bits));
  }

  /** Sets where it was typed. */
  public ProcessorSpec at(Place where) {
    return with(copy -> copy.place = where);
  }

  /** Returns the label that its tasks use. */
  public String label() {
    return label;
  }

  /** Returns its own policy, if stated. */
  public Optional<Selection> policy() {
    return policy;
  }

  /** Returns its own number of cores, if stated. */
  public OptionalInt cores() {
    return cores;
  }

  /** Returns its speed. */
  public BigDecimal speed() {
    return speed;
  }

  /** Returns the cost of a switch, if stated. */
  public Optional<Time> switchCost() {
    return switchCost;
  }

  /** Returns the length of its frame, if it has windows. */
  public Optional<Time> frame() {
    return frame;
  }

  /** Returns the two ends of each window in turn. */
  public List<Time> edges() {
    return edges;
  }

  /** Returns the processor on which it is a thread. */
  public Optional<String> host() {
    return host;
  }

  /** Returns that thread's priority. */
  public long priority() {
    return priority;
  }

  /** Returns its clock, if stated. */
  public Optional<String> clock() {
    return clock;
  }

  /** Returns its bits a second, if it is a CAN bus. */
  public OptionalLong bitRate() {
    return bitRate;
  }

  /** Returns where it was typed. */
  public Place place() {
    return place;
  }
}
