package org.stochrt.formats.rtapp;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.formats.text.Words;

/**
 * What rt-app asks of Linux's scheduler for a thread, with its parser's defaults.
 *
 * @param priority the real-time priority or the nice value
 * @param runtime the budget under SCHED_DEADLINE, which like its period and deadline is in
 *     microseconds, and 0 under other policies
 */
record Scheduling(Policy policy, long priority, long runtime, long period, long deadline) {
  private static final long DEFAULT_PRIORITY = 10;
  private static final long ABOVE_FIXED_PRIORITIES = 100;
  private static final long NICEST = 20;

  enum Policy {
    OTHER,
    BATCH,
    IDLE,
    FIFO,
    RR,
    DEADLINE;

    boolean isFair() {
      return this == OTHER || this == BATCH || this == IDLE;
    }

    @Override
    public String toString() {
      return "sched-" + name().toLowerCase(Locale.ROOT);
    }
  }

  static Optional<Policy> policy(RtAppSettings settings, String key) {
    return settings
        .find(key)
        .map(
            node ->
                node.parse(
                    "'" + key + "'", text -> Words.choice(text, key, List.of(Policy.values()))));
  }

  /** Reads a thread's own keys. The names without {@code dl-} fill only what is still 0. */
  static Scheduling ofThread(RtAppSettings thread, Policy fallback) {
    Policy policy = policy(thread, "policy").orElse(fallback);
    Scheduling stated = of(thread, policy, usualPriority(policy));
    if (!stated.isDeadline()) {
      return stated;
    }
    long runtime =
        stated.runtime > 0
            ? stated.runtime
            : thread.whole("runtime", 0).or(() -> thread.whole("exec", 0)).orElse(0L);
    long period = stated.period > 0 ? stated.period : thread.whole("period", 0).orElse(runtime);
    long deadline =
        stated.deadline > 0 ? stated.deadline : thread.whole("deadline", 0).orElse(period);
    return new Scheduling(policy, 0, runtime, period, deadline);
  }

  /** Returns what holds from a phase on. One that names a policy starts from its defaults. */
  Scheduling after(RtAppSettings phase) {
    Optional<Policy> named = policy(phase, "policy");
    if (named.isPresent()) {
      return of(phase, named.get(), usualPriority(named.get()));
    }
    return Stream.of("priority", "dl-runtime", "dl-period", "dl-deadline")
            .anyMatch(key -> phase.find(key).isPresent())
        ? of(phase, policy, priority)
        : this;
  }

  private static Scheduling of(RtAppSettings keys, Policy policy, long priority) {
    if (policy != Policy.DEADLINE) {
      return new Scheduling(policy, keys.whole("priority", -NICEST).orElse(priority), 0, 0, 0);
    }
    long runtime = keys.whole("dl-runtime", 0).orElse(0L);
    long period = keys.whole("dl-period", 0).orElse(runtime);
    return new Scheduling(policy, 0, runtime, period, keys.whole("dl-deadline", 0).orElse(period));
  }

  private static long usualPriority(Policy policy) {
    return policy.isFair() ? 0 : DEFAULT_PRIORITY;
  }

  boolean isDeadline() {
    return policy == Policy.DEADLINE;
  }

  /** Returns whether Linux accepts these parameters. */
  boolean isValid() {
    if (isDeadline()) {
      return runtime > 0 && runtime <= deadline && deadline <= period;
    }
    return policy.isFair() ? priority < NICEST : priority > 0 && priority < ABOVE_FIXED_PRIORITIES;
  }

  /** On one scale: nice values below 0, then Linux's real-time priorities, then deadlines. */
  long rank() {
    if (policy.isFair()) {
      return -NICEST - (policy == Policy.IDLE ? NICEST : priority);
    }
    return isDeadline() ? ABOVE_FIXED_PRIORITIES : priority;
  }
}
