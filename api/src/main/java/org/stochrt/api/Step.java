package org.stochrt.api;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One step of a job. Only a run needs a core.
 *
 * @param <T> how its time is given: as stated, or in ticks
 * @since 1.2
 */
public final class Step<T> {
  /** What a step does. Later releases may add kinds. */
  public enum Kind {
    /** Works for its time. */
    RUN,
    /** Sleeps for its time. */
    WAIT,
    /** Releases a job of the task that it names. */
    SIGNAL,
    /** Sleeps until the jobs of that task which this job has signalled have ended. */
    JOIN,
    /** Takes the lock that it names, as the next run begins. */
    LOCK,
    /** Frees that lock. */
    UNLOCK,
    /** Lets a job that is not preemptible lose its core. */
    YIELD;

    /** Returns whether a step of this kind has a time. */
    public boolean isTimed() {
      return this == RUN || this == WAIT;
    }

    /** Returns whether it names a task. */
    public boolean namesTask() {
      return this == SIGNAL || this == JOIN;
    }

    /** Returns whether it names a lock. */
    public boolean namesLock() {
      return this == LOCK || this == UNLOCK;
    }

    /** Returns its key in a task-set file. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Kind kind;
  private final @Nullable T time;
  private final String name;
  private final Place place;

  private Step(Kind kind, @Nullable T time, String name, Place place) {
    if (kind.isTimed() != (time != null)
        || (kind.namesTask() || kind.namesLock()) == name.isBlank()) {
      throw new InputException(
          place,
          "the step '" + kind + "' has the wrong kind of value",
          kind.isTimed()
              ? "give it a time"
              : kind.namesTask()
                  ? "name a task"
                  : kind.namesLock() ? "name a lock" : "give it none");
    }
    this.kind = kind;
    this.time = time;
    this.name = name;
    this.place = place;
  }

  /** Returns a run or a wait. */
  public static <T> Step<T> timed(Kind kind, T time) {
    return new Step<>(kind, time, "", Place.NOWHERE);
  }

  /** Returns a step that names a task or a lock, or nothing if the name is empty. */
  public static <T> Step<T> named(Kind kind, String name) {
    return new Step<>(kind, null, name, Place.NOWHERE);
  }

  /** Returns the same step, typed at a place. */
  public Step<T> at(Place where) {
    return new Step<>(kind, time, name, where);
  }

  /** Returns the same step with its time, if it has one, in another form. */
  public <U> Step<U> map(Function<T, U> change) {
    return new Step<>(kind, time == null ? null : change.apply(time), name, place);
  }

  /** Returns what it does. */
  public Kind kind() {
    return kind;
  }

  /** Returns the time of a run or a wait. */
  public Optional<T> time() {
    return Optional.ofNullable(time);
  }

  /** Returns the task or the lock that it names, or the empty string. */
  public String name() {
    return name;
  }

  /** Returns where it was typed. */
  public Place place() {
    return place;
  }

  /** Returns its kind and name, as in {@code join: net}. */
  @Override
  public String toString() {
    return name.isEmpty() ? kind.toString() : kind + ": " + name;
  }
}
