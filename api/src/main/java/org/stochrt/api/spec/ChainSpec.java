package org.stochrt.api.spec;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Time;

/**
 * A {@link Chain} as stated. Each {@code with} method returns a changed copy.
 *
 * @since 1.1
 */
public final class ChainSpec {
  private final String name;
  private List<String> path;
  private Chain.Start from = Chain.Start.RELEASE;
  private Chain.Communication communication = Chain.Communication.IMPLICIT;
  private Optional<Time> deadline = Optional.empty();
  private OptionalDouble limit = OptionalDouble.empty();
  private Optional<MissRate> missRate = Optional.empty();
  private List<Doubt> doubts = List.of();
  private Place place = Place.NOWHERE;

  private ChainSpec(String name, List<String> path) {
    this.name = name;
    this.path = path;
  }

  /** Returns a chain along some tasks, from each release and with implicit communication. */
  public static ChainSpec of(String name, List<String> path) {
    if (name.isBlank() || path.isEmpty()) {
      throw new InputException(
          "a chain has no name or an empty path", "give it a name, and list its tasks");
    }
    return new ChainSpec(name, List.copyOf(path));
  }

  private ChainSpec with(Consumer<ChainSpec> change) {
    var copy = new ChainSpec(name, path);
    copy.from = from;
    copy.communication = communication;
    copy.deadline = deadline;
    copy.limit = limit;
    copy.missRate = missRate;
    copy.doubts = doubts;
    copy.place = place;
    change.accept(copy);
    return copy;
  }

  /** Returns this chain with the set's spelling of each task. */
  ChainSpec linked(UnaryOperator<String> task) {
    return with(copy -> copy.path = path.stream().map(task).toList());
  }

  /** Sets where a latency starts. */
  public ChainSpec withStart(Chain.Start start) {
    return with(copy -> copy.from = start);
  }

  /** Sets when jobs read and write. */
  public ChainSpec withCommunication(Chain.Communication kind) {
    return with(copy -> copy.communication = kind);
  }

  /** Sets the longest latency that is in time. */
  public ChainSpec withDeadline(Time latency) {
    return with(copy -> copy.deadline = Optional.of(latency));
  }

  /** Sets the highest share of latencies that may pass the deadline. */
  public ChainSpec withLimit(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new InputException(
          "a chain's limit is " + probability, "give a probability from 0 to 1");
    }
    return with(
        copy -> {
          copy.limit = OptionalDouble.of(probability);
          copy.missRate = Optional.empty();
        });
  }

  /**
   * Limits the late latencies in time, in place of their share.
   *
   * @since 1.2
   */
  public ChainSpec withMissRate(MissRate rate) {
    return with(
        copy -> {
          copy.limit = OptionalDouble.empty();
          copy.missRate = Optional.of(rate);
        });
  }

  /**
   * Returns that limit, if stated.
   *
   * @since 1.2
   */
  public Optional<MissRate> missRate() {
    return missRate;
  }

  /** Sets the delay that the source describes for the chain itself, and that is left out. */
  public ChainSpec withUnmodelled(List<String> clauses) {
    Stream<Doubt> others =
        doubts.stream().filter(doubt -> doubt.effect() != Doubt.Effect.UNDERSTATES);
    Stream<Doubt> stated =
        clauses.stream().map(clause -> Doubt.of(Doubt.Effect.UNDERSTATES, clause, ""));
    return with(copy -> copy.doubts = Stream.concat(others, stated).toList());
  }

  /**
   * Adds a doubt about the chain itself.
   *
   * @since 1.2
   */
  public ChainSpec withDoubt(Doubt doubt) {
    return with(copy -> copy.doubts = Stream.concat(doubts.stream(), Stream.of(doubt)).toList());
  }

  /** Sets where the chain was typed. */
  public ChainSpec at(Place where) {
    return with(copy -> copy.place = where);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the names of the tasks, from the first to the last. */
  public List<String> path() {
    return path;
  }

  /** Returns where a latency starts. */
  public Chain.Start from() {
    return from;
  }

  /** Returns when jobs read and write. */
  public Chain.Communication communication() {
    return communication;
  }

  /** Returns the deadline, unless it is the latency that jobs in time can reach: Σ (T + D). */
  public Optional<Time> deadline() {
    return deadline;
  }

  /** Returns the highest share of misses allowed, if stated. */
  public OptionalDouble limit() {
    return limit;
  }

  /** Returns what is left out. With any of it, or any of its tasks', the limit is never met. */
  public List<String> unmodelled() {
    return Doubt.clauses(doubts, Doubt.Effect.UNDERSTATES);
  }

  List<Doubt> doubts() {
    return doubts;
  }

  /** Returns where the chain was typed. */
  public Place place() {
    return place;
  }
}
