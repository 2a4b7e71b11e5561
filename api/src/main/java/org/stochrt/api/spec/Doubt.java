package org.stochrt.api.spec;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.Place;

/**
 * A way in which a task set may differ from the system that it stands for. It holds back each
 * verdict that the difference could falsify, of the tasks that it is about and of all that they can
 * delay. Each method that returns a doubt returns a changed copy.
 *
 * @since 1.2
 */
public final class Doubt {
  /** The direction in which the difference could move the misses. */
  public enum Effect {
    /** The system may miss more, so no limit is met. */
    UNDERSTATES,
    /** The system may miss less, so no limit is violated. */
    OVERSTATES,
    /** It may do either. */
    EITHER,
    /**
     * A time is known only by its range. A verdict is likely at best, unless a bound shows that no
     * time in the range makes a job late.
     */
    SHAPE,
    /** Jobs may meet in another phase or order. Only a worst-case bound decides. */
    PHASE,
    /** The same, but only for tasks of one rank that are released together. */
    TIE,
    /** A requirement is stated and not checked. Verdicts stand, but not every limit holds. */
    UNCHECKED;

    /** Returns the word used in files and in JSON. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a job of the task must do before the difference shows. A proof that none can ends it. */
  public enum Condition {
    /** Nothing. */
    ALWAYS,
    /** Miss its deadline. */
    LATE,
    /** Be unfinished at the next release. */
    OVERRUN,
    /** Run in a system that is not the one observed, as after a change of priorities or of work. */
    CHANGED;

    /** Returns the word used in files and in JSON. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Effect effect;
  private final String what;
  private final String remedy;
  private Place place = Place.NOWHERE;
  private Condition condition = Condition.ALWAYS;
  private boolean confined;
  private List<String> tasks = List.of();
  private List<String> chains = List.of();

  private Doubt(Effect effect, String what, String remedy) {
    this.effect = effect;
    this.what = what;
    this.remedy = remedy;
  }

  /**
   * Returns a doubt.
   *
   * @param what the difference, as a lower-case clause
   * @param remedy what would settle it, or the empty string if only modelling it would
   */
  public static Doubt of(Effect effect, String what, String remedy) {
    return new Doubt(effect, what, remedy);
  }

  private Doubt with(Effect direction, Consumer<Doubt> change) {
    var copy = new Doubt(direction, what, remedy);
    copy.place = place;
    copy.condition = condition;
    copy.confined = confined;
    copy.tasks = tasks;
    copy.chains = chains;
    change.accept(copy);
    return copy;
  }

  /** Sets the file or line that shows it. */
  public Doubt at(Place where) {
    return with(effect, copy -> copy.place = where);
  }

  /** Sets when it matters. */
  public Doubt onlyIf(Condition needed) {
    return with(effect, copy -> copy.condition = needed);
  }

  /** Says that it has no bearing on the tasks that its own can delay. */
  public Doubt confined() {
    return with(effect, copy -> copy.confined = true);
  }

  /** Returns the direction. */
  public Effect effect() {
    return effect;
  }

  /** Returns the difference, as a lower-case clause. */
  public String what() {
    return what;
  }

  /** Returns what would settle it, or the empty string. */
  public String remedy() {
    return remedy;
  }

  /** Returns where it shows, or {@link Place#NOWHERE} if its tasks say that. */
  public Place place() {
    return place;
  }

  /** Returns when it matters. */
  public Condition condition() {
    return condition;
  }

  /** Returns whether it has no bearing on the tasks that its own can delay. */
  public boolean isConfined() {
    return confined;
  }

  /** Returns the names of the tasks that it is about, if it comes from a task set. */
  public List<String> tasks() {
    return tasks;
  }

  /** Returns the names of the chains that it is about, likewise. */
  public List<String> chains() {
    return chains;
  }

  /** Returns the texts of those doubts that always hold back a verdict in one direction. */
  static List<String> clauses(List<Doubt> doubts, Effect direction) {
    return doubts.stream()
        .filter(doubt -> doubt.effect == direction || doubt.effect == Effect.EITHER)
        .filter(doubt -> doubt.condition == Condition.ALWAYS)
        .map(Doubt::toString)
        .distinct()
        .toList();
  }

  /** Gathers the doubts of some tasks and chains. Those that say the same become one. */
  static List<Doubt> merged(List<TaskSpec> tasks, List<ChainSpec> chains) {
    record Merged(Doubt first, Set<String> tasks, Set<String> chains) {}
    Map<List<Object>, Merged> all = new LinkedHashMap<>();
    Function<Doubt, Merged> equal =
        doubt ->
            all.computeIfAbsent(
                List.of(doubt.effect, doubt.condition, doubt.confined, doubt.toString()),
                key -> new Merged(doubt, new LinkedHashSet<>(), new LinkedHashSet<>()));
    tasks.forEach(
        task -> joined(task.doubts()).forEach(doubt -> equal.apply(doubt).tasks.add(task.name())));
    chains.forEach(
        chain ->
            joined(chain.doubts()).forEach(doubt -> equal.apply(doubt).chains.add(chain.name())));
    return all.values().stream()
        .map(
            one ->
                one.first.with(
                    one.first.effect,
                    copy -> {
                      copy.tasks = List.copyOf(one.tasks);
                      copy.chains = List.copyOf(one.chains);
                    }))
        .toList();
  }

  /** A text that is listed in both directions is one doubt. */
  private static Stream<Doubt> joined(List<Doubt> own) {
    Set<String> both = new HashSet<>(clauses(own, Effect.UNDERSTATES));
    both.retainAll(clauses(own, Effect.OVERSTATES));
    return own.stream()
        .map(
            doubt ->
                !both.isEmpty() && both.contains(doubt.toString())
                    ? doubt.with(Effect.EITHER, copy -> {})
                    : doubt);
  }

  /** Returns the file's name and line, the difference and the remedy. */
  @Override
  public String toString() {
    String where = place.toString();
    return (where.isEmpty()
            ? ""
            : where.substring(Math.max(where.lastIndexOf('/'), where.lastIndexOf('\\')) + 1) + ": ")
        + what
        + (remedy.isEmpty() ? "" : "; " + remedy);
  }
}
