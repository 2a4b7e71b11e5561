package org.stochrt.analysis.dk.diazkim;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Reservation;
import org.stochrt.api.Rounding;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;
import org.stochrt.model.Supply;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Stretched;

/**
 * The service that a reserved task gets, as tasks on a processor of their own. The work left at a
 * release is v′ = max(0, v − service in a period) + C, and a job misses if v′ exceeds the service
 * by its deadline. That is a lone task with those two amounts as its period and deadline.
 *
 * <p>With a budget Q in every server period P, a period of n P gives n Q, as in Palopoli et al.,
 * "An analytical solution for probabilistic guarantees of reservation based soft real-time
 * systems". Other periods go by the server's virtual time, deadline − budget left × P / Q. It
 * advances as on a processor of speed Q / P, and stays within P − Q of the real time while the task
 * runs.
 */
final class ReservedSupply {
  /** A period's service is counted in parts of a tick until it has this many. */
  private static final long FINE_ENOUGH = 1 << 16;

  private final Task task;
  private final long budget;
  private final long serverPeriod;
  private final long period;

  /** Whether no other server can delay this one within its period. */
  private final boolean undelayed;

  /** Starts from the level of a reserved task for which there is no {@link #refusal}. */
  ReservedSupply(Level level) {
    task = level.task();
    Reservation server = task.reservation().orElseThrow();
    budget = server.budget();
    serverPeriod = server.period();
    period = (long) task.period().min();
    undelayed = level.tied().isEmpty() || budget == serverPeriod;
  }

  /** Returns why the budget is not sure to come, or the task's releases do not fit the model. */
  static Optional<String> refusal(Level level) {
    Task task = level.task();
    Level own = alone(task);
    return Supply.whyNoBudget(level.taskSet())
        .or(() -> Requirement.firstBroken(own, Requirement.NO_JITTER, Requirement.PERIODIC))
        .or(() -> new ReservedSupply(level).overflow());
  }

  /** Returns the level of a task that has a core to itself. */
  static Level alone(Task task) {
    return Level.of(TaskSet.builder(new InOrder(), List.of(task)).build(), task);
  }

  private Optional<String> overflow() {
    double longest =
        Math.max(
            task.minDeadline() + 2.0 * serverPeriod,
            (double) task.execution().upperQuantile(1e-30));
    return parts() > 1 && parts() * longest > Timebase.MAX_TICKS
        ? Optional.of("the reservation's times overflow; use a multiple of the server period")
        : Optional.empty();
  }

  /** How a server runs the jobs of its task. */
  private static final class InOrder implements Scheduler {
    @Override
    public String name() {
      return "in-order";
    }

    @Override
    public String description() {
      return "one rank for all jobs";
    }

    @Override
    public Ranking ranking(Context context) {
      return Ranking.perTask(task -> 0);
    }
  }

  /** Returns whether every release starts a server period. */
  private boolean isAligned() {
    return period % serverPeriod == 0;
  }

  /** Returns whether {@link #least} and {@link #most} are the same task. */
  boolean isExact() {
    return isAligned() && leastBy(task.minDeadline()) == mostBy(task.minDeadline());
  }

  /** Returns whether each job ends at the {@link #soonest} time. */
  boolean fixesResponseTimes() {
    return isAligned() && undelayed;
  }

  /** Returns a lone task that misses no less often. */
  Task least() {
    long deadline = task.minDeadline();
    if (isAligned()) {
      // An aborted job may have run for longer than this task's deadline would let it.
      boolean sheds = isExact() || deadline <= period;
      return lone(leastBy(period), leastBy(deadline), sheds ? task.onMiss() : OnMiss.CONTINUE);
    }
    // The virtual time lags by less than P - Q, since a job ends with less than Q left.
    BigInteger lag = big(serverPeriod - budget).multiply(big(budget - 1));
    BigInteger service = big(deadline).multiply(big(budget)).subtract(lag).max(BigInteger.ZERO);
    return fluid(Rounding.DOWN, service, OnMiss.CONTINUE);
  }

  /** Returns a lone task that misses no more often, or has a lower end that says so. */
  Task most() {
    long deadline = task.minDeadline();
    if (isAligned()) {
      return lone(mostBy(period), mostBy(deadline), task.onMiss());
    }
    long window = deadline + 2 * (serverPeriod - budget);
    return fluid(Rounding.UP, big(window).multiply(big(budget)), task.onMiss());
  }

  /** Returns why the two ends differ. */
  String assumption() {
    return isAligned()
        ? "the deadline falls inside a server period, and other reservations may run first in it"
        : "the period is no multiple of the server period, so a job is taken to end up to one"
            + " server period later than at a steady share of the core";
  }

  /** Returns the lone task for a speed of Q / P, given P times its service by the deadline. */
  private Task fluid(Rounding rounding, BigInteger byDeadline, OnMiss onMiss) {
    BigInteger[] inPeriod =
        big(period)
            .multiply(big(budget))
            .multiply(big(parts()))
            .divideAndRemainder(big(serverPeriod));
    return lone(
        inPeriod[0].longValueExact() + (rounding == Rounding.UP ? inPeriod[1].signum() : 0),
        byDeadline.multiply(big(parts())).divide(big(serverPeriod)).longValueExact(),
        onMiss);
  }

  /** Returns into how many parts to split a tick, so that a period's service is whole or large. */
  private long parts() {
    long common = big(period).multiply(big(budget)).gcd(big(serverPeriod)).longValueExact();
    double service = (double) period * budget / serverPeriod;
    return Math.min(serverPeriod / common, (long) Math.ceil(FINE_ENOUGH / service));
  }

  private Task lone(long service, long serviceByDeadline, OnMiss onMiss) {
    Task.Builder lone =
        Task.builder(task.name(), Discrete.of(service), Stretched.of(task.execution(), parts()))
            .deadline(serviceByDeadline)
            .onMiss(onMiss);
    for (Question question : Question.values()) {
      task.limit(question).ifPresent(limit -> lone.limit(question, limit));
    }
    return lone.build();
  }

  /** Returns the service by some time after a release, if the budget comes first in its period. */
  private long mostBy(long time) {
    return time / serverPeriod * budget + Math.min(budget, time % serverPeriod);
  }

  /** Returns the same if it comes as late as other servers can make it. */
  private long leastBy(long time) {
    return undelayed
        ? mostBy(time)
        : time / serverPeriod * budget + Math.max(0, time % serverPeriod - (serverPeriod - budget));
  }

  /** Returns the least time after a release in which this much work is done, if it is aligned. */
  double soonest(double work) {
    return work + Math.max(0, Math.ceil(work / budget) - 1) * (serverPeriod - budget);
  }

  private static BigInteger big(long value) {
    return BigInteger.valueOf(value);
  }
}
