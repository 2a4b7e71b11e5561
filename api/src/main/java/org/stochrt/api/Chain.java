package org.stochrt.api;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * Data that passes along a path of tasks. A latency ends when the last task first writes data that
 * the first task read at or after the start. A miss is a latency beyond the deadline.
 *
 * @param name its name, which is unique among the chains
 * @param path the names of the tasks, from the first to the last
 * @param from where a latency starts
 * @param communication when jobs read and write
 * @param deadline the longest latency that is in time, in ticks
 * @param limit the highest share of misses allowed, if one is stated
 * @since 1.1
 */
public record Chain(
    String name,
    List<String> path,
    Start from,
    Communication communication,
    long deadline,
    OptionalDouble limit)
    implements Objective {
  /** Copies the path. */
  public Chain {
    path = List.copyOf(path);
  }

  /** Where a latency starts. */
  public enum Start {
    /** At each nominal release of the first task. */
    RELEASE,
    /** At a uniformly random instant: the reaction time. */
    EVENT,
    /**
     * At the nominal release of the first task's job from which the data of a write of the last
     * task stems. Each such write counts.
     *
     * @since 1.2
     */
    AGE;

    /** Returns the word used in files. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** When jobs read and write. A job that is aborted writes nothing. */
  public enum Communication {
    /** A job reads as it first runs, and writes as it finishes. */
    IMPLICIT,
    /**
     * Logical execution time: it reads at its nominal release and writes at its deadline, unless it
     * is late.
     */
    LET;

    /** Returns the word used in files. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns the name of the last task, to which the chain belongs. */
  public String last() {
    return path.get(path.size() - 1);
  }

  @Override
  public Feature feature() {
    return from == Start.AGE ? Feature.DATA_AGE : Feature.CHAINS;
  }

  /** Returns the name. */
  @Override
  public String toString() {
    return name;
  }
}
