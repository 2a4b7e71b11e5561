package org.stochrt.model;

import java.util.Arrays;
import java.util.Optional;
import org.stochrt.api.Ranking;
import org.stochrt.api.TaskSet;

/** The conditions that an analysis can put on a level, each with its reason for declining. */
public enum Requirement {
  /** The tasks share a single core. */
  ONE_CORE,
  /** The policy is some form of fixed priority. */
  RANK_PER_TASK,
  /** A job's rank never changes. */
  RANK_PER_JOB,
  /** No other task has the rank of this one. */
  OWN_RANK,
  /** No two tasks of the level have the same rank. */
  STRICT_ORDER,
  /** Every task of the core can be preempted, lower ones too, since they would block. */
  PREEMPTION,
  /** No task of the level has jitter. */
  NO_JITTER,
  /** Every task of the level has a fixed period. */
  PERIODIC;

  /** Returns the reason for the first of these requirements that the level breaks. */
  public static Optional<String> firstBroken(Level level, Requirement... requirements) {
    return Arrays.stream(requirements).flatMap(r -> r.brokenBy(level).stream()).findFirst();
  }

  private Optional<String> brokenBy(Level level) {
    TaskSet set = level.taskSet();
    return switch (this) {
      case ONE_CORE ->
          when(set.cores() > 1, "it models one core, not " + set.cores() + " shared ones");
      case RANK_PER_TASK ->
          when(
              !(set.ranking() instanceof Ranking.PerTask),
              "it needs a fixed priority for each task, which " + set.policy() + " does not give");
      case RANK_PER_JOB ->
          when(
              set.ranking() instanceof Ranking.Dynamic,
              "it needs each job to keep its rank, which " + set.policy() + " does not do");
      case OWN_RANK ->
          level.tied().stream()
              .findFirst()
              .map(t -> "it does not model tied priorities, and " + t + " has the same one");
      case STRICT_ORDER ->
          level.tasks().stream()
              .flatMap(
                  t ->
                      Level.of(set, t).tied().stream()
                          .limit(1)
                          .map(
                              other ->
                                  "it needs a strict order of priorities, and "
                                      + t
                                      + " ties with "
                                      + other))
              .findFirst();
      case PREEMPTION ->
          set.tasks().stream()
              .filter(t -> !t.preemptible())
              .findFirst()
              .map(t -> "it assumes preemption, and " + t + " cannot be preempted");
      case NO_JITTER ->
          level.tasks().stream()
              .filter(t -> t.jitter().isPresent())
              .findFirst()
              .map(t -> "it does not model jitter, which " + t + " has");
      case PERIODIC ->
          level.tasks().stream()
              .filter(t -> !t.period().isConstant())
              .findFirst()
              .map(t -> "it needs fixed periods, and that of " + t + " is random");
    };
  }

  private static Optional<String> when(boolean broken, String reason) {
    return broken ? Optional.of(reason) : Optional.empty();
  }
}
