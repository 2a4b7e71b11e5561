package org.stochrt.it.differential;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the steps of the naive schedule's jobs do, by the rules of the manual. */
record NaiveSteps(Scenario set, List<NaiveJob> jobs) {
  static final int LOCKS = 2;

  private Scenario.Load load(NaiveJob job) {
    return set.tasks.get(job.task);
  }

  /** Returns whether no earlier job holds this one back. */
  boolean hasItsTurn(NaiveJob job) {
    return !(load(job).sequential || load(job).budget >= 0)
        || jobs.stream()
            .noneMatch(
                other -> other.task == job.task && other.isPending() && other.isOlderThan(job));
  }

  private String next(NaiveJob job) {
    return job.left > 0 || job.step == job.times.length ? "" : load(job).steps.get(job.step).kind();
  }

  /** Returns one bit for each lock that a job holds. */
  int holds(NaiveJob job) {
    return load(job).sections.stream()
        .filter(own -> own.start() < job.done && job.done < own.start() + own.length())
        .mapToInt(own -> 1 << own.lock())
        .reduce(job.taken, (a, b) -> a | b);
  }

  /** Returns those that it needs in order to go on. */
  int wants(NaiveJob job) {
    if (next(job).equals("unlock")) {
      return 1 << load(job).steps.get(job.step).target();
    }
    return load(job).sections.stream()
        .filter(own -> own.start() == job.done)
        .mapToInt(own -> 1 << own.lock())
        .reduce(job.open, (a, b) -> a | b);
  }

  Optional<NaiveJob> blocker(NaiveJob job) {
    return jobs.stream()
        .filter(
            other -> other.isPending() && !other.equals(job) && (holds(other) & wants(job)) != 0)
        .min(NaivePolicy.BY_RELEASE);
  }

  /** Returns whether a job can take a step that needs no time. */
  boolean canStep(NaiveJob job) {
    if (!job.isPending()
        || job.left > 0
        || job.sleep > 0
        || !hasItsTurn(job)
        || (set.policy(load(job)).equals("ros2") && !job.owner)) {
      return false;
    }
    return switch (next(job)) {
      case "unlock" -> blocker(job).isEmpty();
      case "wait" -> job.open == job.taken;
      case "join" -> job.open == job.taken && (!job.joining || hasFailed(job) || !hasChildren(job));
      default -> true;
    };
  }

  boolean hasFailed(NaiveJob job) {
    return (job.failed >> job.step & 1) == 1;
  }

  private boolean hasChildren(NaiveJob job) {
    return jobs.stream()
        .anyMatch(
            other -> !other.ended && other.joinerAge == job.age && other.joinStep == job.step);
  }

  /** Takes one step, and returns the job that it signals, if any. */
  Optional<NaiveJob> take(NaiveJob job) {
    Scenario.Step step = load(job).steps.get(job.step);
    int time = job.times[job.step];
    job.times[job.step] = 0;
    job.yields |= step.kind().matches("wait|join|yield");
    job.woke |= job.joining;
    job.joining = step.kind().equals("join") && hasChildren(job);
    job.step += job.joining ? 0 : 1;
    switch (step.kind()) {
      case "run" -> job.left = time;
      case "wait" -> job.sleep = time;
      case "lock" -> job.open |= 1 << step.target();
      case "unlock" -> {
        job.open &= ~(1 << step.target());
        job.taken &= job.open;
      }
      case "signal" -> {
        return Optional.of(signal(job, step.target()));
      }
      default -> {}
    }
    if (job.isAsleep()) {
      job.started = true;
      job.running = false;
      job.resumed = false;
      job.inTurn = 0;
    }
    return Optional.empty();
  }

  private NaiveJob signal(NaiveJob job, int target) {
    job.started = true;
    var child = new NaiveJob();
    child.task = target;
    List<Scenario.Step> steps = load(job).steps;
    IntStream.range(job.step, steps.size())
        .filter(i -> steps.get(i).kind().equals("join"))
        .findFirst()
        .ifPresent(
            join -> {
              child.joinerAge = job.age;
              child.joinStep = join;
            });
    return child;
  }

  /** Returns the work that a job has left in all its steps. */
  int work(NaiveJob job) {
    return job.left
        + IntStream.range(0, job.times.length)
            .filter(i -> load(job).steps.get(i).kind().equals("run"))
            .map(i -> job.times[i])
            .sum();
  }
}
