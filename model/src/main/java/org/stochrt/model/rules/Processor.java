package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.TaskSet;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.rules.ActiveJob.Phase;

/** Some identical cores under one ranking. This is the one place that says who runs now. */
final class Processor {
  /** The position of a job that joins the back of the queue at the next decision. */
  static final long UNPLACED = Long.MAX_VALUE;

  /** Further off than any job can run, and near enough to be added to the clock. */
  private static final long FAR = 1L << 58;

  final @Nullable ActiveJob[] running;
  final boolean clairvoyant;
  final boolean readsExecuted;
  final boolean readsPosition;
  final Ranking.@Nullable Dynamic dynamic;
  final long turn;

  /** The state of a stateful ranking. */
  final long[] state;

  @Nullable Locks locks;
  @Nullable Servers servers;
  boolean undecided;
  long nextDecision = Machine.NEVER;
  long backOfQueue;

  /** If each decision ranks all pending jobs, these are they, in order of release. */
  final JobQueue pending = new JobQueue();

  /**
   * The ready jobs that have no core, best first. If all are ranked, it is filled for each
   * decision.
   */
  private final JobQueue waiting = new JobQueue();

  private final Machine machine;
  private final Ranking.@Nullable PerJob perJob;
  private final Ranking.@Nullable Stateful stateful;
  private final List<ActiveJob> shown = new ArrayList<>();

  Processor(Machine machine, TaskSet set, boolean clairvoyant) {
    this.machine = machine;
    this.clairvoyant = clairvoyant;
    running = new ActiveJob[Math.min(set.cores(), Machine.MAX_PENDING)];
    perJob = set.ranking() instanceof Ranking.PerJob ranking ? ranking : null;
    dynamic = set.ranking() instanceof Ranking.Dynamic ranking ? ranking : null;
    stateful = set.ranking() instanceof Ranking.Stateful ranking ? ranking : null;
    Set<Job.History> reads = dynamic == null ? Set.of() : dynamic.reads();
    readsExecuted = reads.contains(Job.History.EXECUTED);
    readsPosition = reads.contains(Job.History.QUEUE_POSITION);
    turn = dynamic == null ? Machine.NEVER : PolicyFault.checkedTicks(dynamic.turn(), "turn");
    state = stateful == null ? new long[0] : stateful.start().clone();
  }

  private boolean reranks() {
    return dynamic != null || servers != null;
  }

  /** Takes on a job that is released. */
  void admit(ActiveJob job) {
    job.rank = fixedRank(job);
    undecided = true;
    if (reranks()) {
      pending.add(job, 0);
    }
  }

  private long fixedRank(ActiveJob job) {
    return perJob == null
        ? job.own.placed.rank
        : perJob.rank(job.task(), job.release, job.deadline);
  }

  /** Lets a job compete, or go on where it has a core. */
  void ready(ActiveJob job) {
    job.phase = Phase.READY;
    job.fresh = true;
    if (!job.isRunning()) {
      undecided = true;
      if (!reranks()) {
        waiting.add(job, job.rank);
      }
    } else {
      undecided |= (job.yields && !job.own.preemptible) || (locks != null && !locks.holdsAll(job));
    }
  }

  /** Takes a job off its core, or out of those that wait for one. */
  void withdraw(ActiveJob job) {
    undecided = true;
    if (job.isRunning()) {
      vacate(job);
    } else if (job.phase == Phase.READY && !reranks()) {
      waiting.remove(job, job.rank);
    }
    if (locks != null && !locks.passing.isEmpty()) {
      locks.passing.remove(job);
    }
  }

  /** Forgets a job that ends, and frees its locks. */
  void dismiss(ActiveJob job) {
    withdraw(job);
    if (reranks()) {
      pending.remove(job, 0);
    }
    if (locks != null) {
      for (int lock : job.own.placed.locks) {
        locks.free(job, lock);
      }
    }
  }

  private void vacate(ActiveJob job) {
    if (job.ran && machine.events != null) {
      machine.events.stopped(job);
    }
    running[job.core] = null;
    job.core = Program.NONE;
    job.ran = false;
  }

  private void preempt(ActiveJob job) {
    vacate(job);
    waiting.add(job, job.rank);
  }

  void occupy(int core, ActiveJob job) {
    running[core] = job;
    job.core = core;
    job.fresh = true;
  }

  /** Gives out the cores, unless the policy drops a job that others follow at this instant. */
  void decide() {
    for (ActiveJob job : running) {
      // An earlier decision of this instant gives no claim to a core.
      if (job != null && !job.ran) {
        preempt(job);
      }
    }
    if (reranks() && !rerank()) {
      return;
    }
    undecided = false;
    if (running.length == 1) {
      dispatchOne();
    } else {
      dispatch();
    }
    if (reranks()) {
      nextDecision = nextDecision();
    }
  }

  private void dispatchOne() {
    ActiveJob current = running[0];
    ActiveJob next =
        locks != null
            ? withLocks(current, locks)
            : waiting.isEmpty() || keepsCore(current, waiting.firstKey())
                ? current
                : waiting.get(0);
    if (next != null && !next.isRunning()) {
      waiting.remove(next, next.rank);
      if (current != null) {
        preempt(current);
      }
      occupy(0, next);
    } else if (next == null && current != null) {
      preempt(current);
    }
    if (next != null && next.left == 0) {
      // It needs the core only to take a lock, with which it goes to sleep.
      requireNonNull(locks).take(next);
      machine.proceed(next);
    }
  }

  private static boolean keepsCore(@Nullable ActiveJob job, long against) {
    return job != null && (job.rank <= against || job.isPinned());
  }

  /** Goes down the ranks until a job can run, or another in its place. */
  private @Nullable ActiveJob withLocks(@Nullable ActiveJob current, Locks rules) {
    ActiveJob untried = current;
    boolean barred = false;
    for (int i = 0; untried != null || i < waiting.size(); ) {
      ActiveJob best;
      if (untried != null && (i == waiting.size() || keepsCore(untried, waiting.get(i).rank))) {
        best = untried;
        untried = null;
      } else {
        best = waiting.get(i++);
      }
      barred |= rules.bars(best);
      ActiveJob chosen = barred && !best.resumed ? null : rules.inPlaceOf(best);
      if (chosen != null) {
        return chosen;
      }
    }
    return null;
  }

  /** Gives cores to the best waiting jobs, for as long as one is idle or runs a worse job. */
  private void dispatch() {
    while (!waiting.isEmpty()) {
      int core = coreFor(waiting.firstKey());
      if (core == Program.NONE) {
        return;
      }
      ActiveJob job = waiting.removeFirst();
      ActiveJob weakest = running[core];
      if (weakest != null) {
        preempt(weakest);
      }
      occupy(core, job);
    }
  }

  private int coreFor(long rank) {
    ActiveJob weakest = null;
    for (int core = 0; core < running.length; core++) {
      ActiveJob job = running[core];
      if (job == null) {
        return core;
      }
      if (!keepsCore(job, rank)
          && (weakest == null
              || job.rank > weakest.rank
              || (job.rank == weakest.rank && weakest.precedes(job)))) {
        weakest = job;
      }
    }
    return weakest == null ? Program.NONE : weakest.core;
  }

  /** Asks the policy and then the servers, and returns whether their answer stands. */
  private boolean rerank() {
    show();
    machine.ranked += shown.size();
    if (stateful != null) {
      stateful.decide(state, shown);
    }
    for (int i = 0; i < shown.size(); i++) {
      ActiveJob job = shown.get(i);
      if (stateful == null && dynamic != null && job.phase == Phase.READY) {
        job.rank = dynamic.rank(job);
      }
      job.rank = servers == null ? job.rank : Math.max(job.rank, Servers.ORDINARY);
      if (job.dropped && job.phase != Phase.ENDED) {
        machine.abort(job);
      }
    }
    if (!machine.isSettled()) {
      return false;
    }
    if (servers != null) {
      servers.decide();
    }
    waiting.clear();
    for (int i = 0; i < shown.size(); i++) {
      ActiveJob job = shown.get(i);
      if (job.held && job.isRunning()) {
        vacate(job);
      } else if (!job.held && !job.isRunning() && job.phase == Phase.READY) {
        offer(job);
      }
    }
    return true;
  }

  /** Without locks, only as many waiting jobs matter as there are cores. */
  private void offer(ActiveJob job) {
    if (locks == null && waiting.size() == running.length) {
      if (job.rank >= waiting.lastKey()) {
        return;
      }
      waiting.removeLast();
    }
    waiting.add(job, job.rank);
  }

  /**
   * Lists the jobs that the policy sees, which are those of tasks that are awake, and brings their
   * queue up to date.
   */
  private void show() {
    shown.clear();
    for (int i = 0; i < pending.size(); i++) {
      ActiveJob job = pending.get(i);
      if (job.position == UNPLACED && (job.phase == Phase.READY || job.phase == Phase.QUEUED)) {
        job.position = backOfQueue++;
      }
      if (job.phase == Phase.READY
          || (job.phase == Phase.QUEUED && stateful != null && job.own.awake() != null)) {
        long fixed = dynamic == null ? job.rank : 0;
        job.reset();
        job.rank = fixed;
        shown.add(job);
      }
    }
    for (ActiveJob job = turnOver(); job != null; job = turnOver()) {
      job.position = backOfQueue++;
      job.inTurn = 0;
    }
  }

  /** Returns the foremost job whose turn ends now. */
  private @Nullable ActiveJob turnOver() {
    ActiveJob first = null;
    for (int core = 0; turn != Machine.NEVER && core < running.length; core++) {
      ActiveJob job = running[core];
      first =
          job != null && job.inTurn == turn && (first == null || job.position < first.position)
              ? job
              : first;
    }
    return first;
  }

  private long nextDecision() {
    // For a lone job, a policy with no state can change nothing.
    boolean asked = stateful != null || shown.size() > 1;
    long ticks = Machine.NEVER;
    for (int i = 0; i < shown.size(); i++) {
      ActiveJob job = shown.get(i);
      ticks = Math.min(ticks, job.untilWake(job.isRunning()));
      if (job.isRunning() && dynamic != null && asked) {
        ticks = Math.min(ticks, PolicyFault.checkedTicks(dynamic.decideAfter(job), "decideAfter"));
        ticks = turn == Machine.NEVER ? ticks : Math.min(ticks, turn - job.inTurn);
      }
    }
    return ticks == Machine.NEVER ? ticks : machine.now + Math.min(FAR, ticks);
  }

  /** Lets the running jobs work for a time that has just passed. */
  void pass(long ticks) {
    if (reranks()) {
      tellPolicy(ticks);
    }
    for (ActiveJob job : running) {
      if (job != null) {
        job.left -= ticks;
        job.executed += ticks;
        if (job.left == 0 || job.executed == job.until) {
          job.step = job.left == 0 && job.until != Machine.NEVER ? job.ops.length : job.step + 1;
          machine.proceed(job);
        }
      }
    }
  }

  private void tellPolicy(long ticks) {
    undecided |= machine.now == nextDecision;
    if (servers != null) {
      servers.passed(ticks);
    }
    if (stateful != null) {
      stateful.passed(state, ticks);
    }
    for (ActiveJob job : running) {
      if (job != null && stateful != null) {
        stateful.ran(state, job.task(), ticks);
      }
      if (job != null && turn != Machine.NEVER) {
        job.inTurn = (job.inTurn + ticks - 1) % turn + 1;
      }
    }
  }

  /** Forgets all jobs. */
  void clear() {
    Arrays.fill(running, null);
    waiting.clear();
    pending.clear();
    if (locks != null) {
      Arrays.fill(locks.holders, null);
      locks.passing.clear();
    }
  }

  /** Follows the machine's clock, once the jobs have. */
  void turnBack(long ticks, List<ActiveJob> jobs) {
    nextDecision -= nextDecision == Machine.NEVER ? 0 : ticks;
    if (perJob != null) {
      jobs.stream()
          .filter(job -> job.own.processor.equals(this) && job.task().reservation().isEmpty())
          .forEach(job -> job.rank = fixedRank(job));
      waiting.rekey(job -> job.rank);
    }
  }
}
