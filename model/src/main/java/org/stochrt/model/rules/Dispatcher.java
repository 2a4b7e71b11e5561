package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ObjectArrays;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.Step;
import org.stochrt.api.TaskSet;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.rules.ActiveJob.Phase;

/** Some identical cores under one ranking. This is the one place that says who runs now. */
final class Dispatcher {
  /** The position of a job that joins the back of the queue at the next decision. */
  static final long UNPLACED = Long.MAX_VALUE;

  /** Further off than any job can run, and near enough to be added to the clock. */
  private static final long FAR = 1L << 58;

  final @Nullable ActiveJob[] running;

  /** The next of its machine's processors that have events of their own. */
  @Nullable Dispatcher next;

  final boolean clairvoyant;
  final boolean readsExecuted;
  final boolean readsPosition;
  final Ranking.@Nullable Dynamic dynamic;
  final long turn;

  /** The state of a stateful ranking. */
  final long[] state;

  /** Whether each decision ranks all pending jobs again. */
  boolean reranks;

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

  /** The jobs that are watched for their deadlines. One queue for all processors would be long. */
  final JobQueue deadlines = new JobQueue();

  /** Whether each job that it chooses has it until that ends, and the job that has it now. */
  final boolean serial;

  @Nullable ActiveJob owner;

  /** Whether it may run now. While not, its jobs keep their cores but stand still. */
  boolean open = true;

  final @Nullable Windows windows;
  @Nullable Dispatcher host;

  /** Whether a switch costs anything here, and the last instant up to which it ran a job. */
  boolean switches;

  long ranUntil = Machine.DISTANT_PAST;

  /** The processors inside it, best first, and how many of its cores they have. */
  private Dispatcher[] threads = {};

  private int lent;
  private final long switchCost;
  private final long rank;

  /** The rank for which the job runs that was last chosen among locks. */
  private long claim;

  private int busy;
  private final Machine machine;
  private final Ranking.@Nullable PerJob perJob;
  private final Ranking.@Nullable Stateful stateful;
  private final Shown shown = new Shown();

  /** The jobs that the policy sees. It can change them, but not the list. */
  private static final class Shown extends AbstractList<ActiveJob> {
    ActiveJob[] jobs = new ActiveJob[8];
    int size;

    void append(ActiveJob job) {
      jobs = size < jobs.length ? jobs : Arrays.copyOf(jobs, 2 * size);
      jobs[size++] = job;
    }

    @Override
    public ActiveJob get(int index) {
      return jobs[Objects.checkIndex(index, size)];
    }

    @Override
    public int size() {
      return size;
    }
  }

  Dispatcher(Machine machine, Platform.Unit unit, boolean clairvoyant) {
    this.machine = machine;
    this.clairvoyant = clairvoyant;
    running = new ActiveJob[Math.min(unit.stated().cores(), Machine.MAX_PENDING)];
    Ranking ranking = unit.set().map(TaskSet::ranking).orElse(null);
    perJob = ranking instanceof Ranking.PerJob kind ? kind : null;
    dynamic = ranking instanceof Ranking.Dynamic kind ? kind : null;
    stateful = ranking instanceof Ranking.Stateful kind ? kind : null;
    serial = stateful != null && stateful.runsToCompletion();
    windows = unit.stated().frame() > 0 ? new Windows(unit.stated()) : null;
    switchCost = unit.stated().switchCost();
    switches = switchCost > 0;
    rank = unit.rank();
    undecided = windows != null;
    Set<Job.History> reads = dynamic == null ? Set.of() : dynamic.reads();
    readsExecuted = reads.contains(Job.History.EXECUTED);
    readsPosition = reads.contains(Job.History.QUEUE_POSITION);
    turn = dynamic == null ? Machine.NEVER : PolicyFault.checkedTicks(dynamic.turn(), "turn");
    reranks = dynamic != null;
    state = stateful == null ? new long[0] : stateful.start().clone();
  }

  /** Takes on a processor inside it, below those before. */
  void lendTo(Dispatcher thread) {
    threads = ObjectArrays.concat(threads, thread);
    thread.host = this;
    undecided = true;
    inherit(false);
  }

  private void inherit(boolean hostSwitches) {
    switches |= hostSwitches;
    for (Dispatcher thread : threads) {
      thread.inherit(switches);
    }
  }

  /** Returns whether it must be told of the time that passes. */
  boolean isTimed() {
    return reranks || windows != null || host != null || threads.length > 0;
  }

  void startFrame(long time) {
    if (windows != null) {
      windows.start = time;
    }
  }

  /** Returns when it must next decide, if no job comes or goes. */
  long nextEvent() {
    return windows == null ? nextDecision : Math.min(nextDecision, windows.nextEdge(machine.now));
  }

  /**
   * Adds the cost of a switch to a job that has just got its core. It returns false if the work is
   * still to be drawn.
   */
  boolean charge(ActiveJob job) {
    if (job.ranUntil != machine.now && job.left >= 0) {
      long cost = switchCost;
      for (Dispatcher thread = this;
          thread.host != null && thread.ranUntil != machine.now;
          thread = thread.host) {
        cost += thread.host.switchCost;
      }
      job.left += cost;
      // Sections are placed by the job's own work.
      job.executed -= job.op.until == Machine.NEVER ? 0 : cost;
      job.ranUntil = machine.now;
    }
    return job.ranUntil == machine.now;
  }

  /** Takes on a job that is released. */
  void admit(ActiveJob job) {
    job.rank = fixedRank(job);
    if (reranks) {
      undecided = true;
      tellHosts();
      pending.add(job, 0);
    }
  }

  private long fixedRank(ActiveJob job) {
    return perJob == null
        ? job.own.placed.rank
        : perJob.rank(job.task(), job.release, job.deadline);
  }

  /** Lets a job compete, or go on where it has a core. */
  void ready(ActiveJob job, Program.Op op) {
    job.phase = Phase.READY;
    job.op = op;
    job.fresh = true;
    tellHosts();
    boolean free = locks == null || locks.letsRun(job);
    if (job.isRunning()) {
      undecided |= !free || (job.yields && !job.own.preemptible);
      if (serial && locks != null) {
        locks.take(job);
      }
    } else if (reranks) {
      undecided = true;
    } else if (busy < running.length && free && waiting.isEmpty() && open) {
      // It has no rival so far, and most jobs never have one.
      occupy(idleCore(), job);
    } else {
      undecided = true;
      enqueue(job);
    }
  }

  /** Takes back how it stood in a snapshot, once its jobs are back. */
  void restore(boolean wasOpen) {
    setOpen(wasOpen);
  }

  /** Counts the cores that its threads have, once they are restored. */
  int countLent() {
    lent = 0;
    for (Dispatcher thread : threads) {
      int inner = thread.countLent();
      lent += thread.open && thread.busy + inner > 0 ? 1 : 0;
    }
    return lent;
  }

  /** Takes back a ready job of a snapshot, with no decision. */
  void resume(ActiveJob job) {
    job.op = serial && !job.equals(owner) ? Program.END : job.ops[job.step];
    if (!job.isRunning() && !reranks) {
      enqueue(job);
    }
  }

  private void enqueue(ActiveJob job) {
    waiting.add(job, job.rank);
    if (!reranks) {
      machine.watch(job);
    }
  }

  /** Takes a job off its core, or out of those that wait for one. */
  void withdraw(ActiveJob job) {
    changed();
    if (job.isRunning()) {
      vacate(job);
    } else if (job.phase == Phase.READY && !reranks) {
      waiting.remove(job, job.rank);
    }
    if (locks != null && job.op.kind == Step.Kind.UNLOCK) {
      locks.passing.remove(job);
    }
  }

  /** Asks for a decision, if there is anything to decide. */
  void changed() {
    undecided |= reranks || !waiting.isEmpty();
    tellHosts();
  }

  private void tellHosts() {
    for (Dispatcher outer = threads.length > 0 ? this : host; outer != null; outer = outer.host) {
      outer.undecided = true;
    }
  }

  /** Forgets a job that ends, and frees its locks. */
  void dismiss(ActiveJob job) {
    withdraw(job);
    owner = job.equals(owner) ? null : owner;
    if (reranks) {
      pending.remove(job, 0);
    }
    if (locks != null) {
      locks.freeAll(job);
    }
  }

  private void vacate(ActiveJob job) {
    if (open) {
      stop(job);
    }
    busy--;
    running[job.core] = null;
    job.core = Program.NONE;
    job.ran = false;
  }

  private void stop(ActiveJob job) {
    if (job.ran && machine.events != null) {
      machine.events.stopped(job);
    }
    machine.unlink(job);
  }

  private void preempt(ActiveJob job) {
    vacate(job);
    enqueue(job);
  }

  int idleCore() {
    int core = 0;
    while (running[core] != null) {
      core++;
    }
    return core;
  }

  void occupy(int core, ActiveJob job) {
    busy++;
    if (open) {
      machine.link(job);
    }
    running[core] = job;
    job.core = core;
    job.fresh = true;
  }

  /** Gives out the cores of a processor that is inside no other, and those of its threads. */
  void decide() {
    decide(true);
  }

  private void decide(boolean hosted) {
    // What a job was given earlier in this instant is no claim to a core.
    if (running.length == 1) {
      release(running[0]);
    } else {
      for (ActiveJob job = machine.running; job != null; job = job.nextRunning) {
        release(job);
      }
    }
    setOpen(hosted && (windows == null || windows.isOpen(machine.now)));
    lent = 0;
    if (!open || owner != null) {
      standBy();
    } else if (reranks && !rerank()) {
      return;
    }
    // A blocked job leaves its core, or a decision with nothing new to decide could choose
    // otherwise.
    ActiveJob current = running[0];
    if (locks != null && owner == null && current != null && locks.blocker(current) != null) {
      preempt(current);
    }
    undecided = false;
    for (Dispatcher thread : threads) {
      boolean room = open && lent + outranking(thread.rank) < running.length;
      if (thread.undecided
          || thread.threads.length > 0
          || thread.open != (room && thread.isInWindow())) {
        thread.decide(room);
      }
      lent += thread.open && thread.busy + thread.lent > 0 ? 1 : 0;
    }
    if (!open || owner != null) {
      return;
    }
    while (busy + lent > running.length) {
      preempt(requireNonNull(running[weakest(Long.MIN_VALUE)]));
    }
    if (running.length > 1) {
      dispatch();
    } else if (lent == 0) {
      dispatchOne();
    }
    if (reranks) {
      nextDecision = nextDecision();
    }
  }

  private boolean isInWindow() {
    return windows == null || windows.isOpen(machine.now);
  }

  private void release(@Nullable ActiveJob job) {
    if (job != null && !job.ran && job.own.processor.equals(this) && !job.equals(owner)) {
      preempt(job);
    }
  }

  private void setOpen(boolean wanted) {
    for (int core = 0; wanted != open && core < running.length; core++) {
      ActiveJob job = running[core];
      if (job != null && wanted) {
        machine.link(job);
        job.fresh = true;
        if (job.ran && machine.events != null) {
          machine.events.started(job, core);
        }
      } else if (job != null) {
        stop(job);
        machine.watch(job);
      }
    }
    open = wanted;
  }

  /**
   * Nothing is decided for now, so each job is watched for its deadline. An owner gets its core
   * back when it wakes.
   */
  private void standBy() {
    nextDecision = Machine.NEVER;
    if (servers != null) {
      // A server's deadline counts from the wake-up, whenever the job then runs.
      servers.decide();
    }
    for (int i = 0; i < pending.size(); i++) {
      machine.watch(pending.get(i));
    }
    if (owner != null && owner.phase == Phase.READY && open) {
      if (!owner.isRunning()) {
        occupy(0, owner);
      }
      if (owner.left == 0) {
        proceed(owner);
      }
    }
  }

  /** Returns how many of its own jobs would run rather than a thread of some rank. */
  private int outranking(long against) {
    if (locks != null) {
      return withLocks(running[0], locks) != null && claim < against ? 1 : 0;
    }
    int count = 0;
    for (ActiveJob job : running) {
      count += keepsCore(job, against - 1) ? 1 : 0;
    }
    for (int i = 0; i < waiting.size() && waiting.get(i).rank < against; i++) {
      count++;
    }
    return count;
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
    owner = serial ? next : null;
    if (next != null && next.left == 0) {
      proceed(next);
    }
  }

  /** Such a job needs the core only to be chosen, or to take a lock with which it goes to sleep. */
  private void proceed(ActiveJob job) {
    if (locks != null) {
      locks.take(job);
    }
    machine.proceed(job);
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
        claim = best.equals(current) && best.isPinned() ? Long.MIN_VALUE : best.rank;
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

  private int coreFor(long against) {
    return busy + lent < running.length ? idleCore() : weakest(against);
  }

  /** Returns the core of the worst job that would give way to a rank. */
  private int weakest(long against) {
    ActiveJob weakest = null;
    for (ActiveJob job : running) {
      if (job != null
          && !keepsCore(job, against)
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
    waiting.clear();
    boolean drops = false;
    for (int i = 0; i < shown.size; i++) {
      ActiveJob job = shown.jobs[i];
      job.rank = stateful == null && dynamic != null ? dynamic.rank(job) : job.rank;
      drops |= job.dropped;
      if (servers != null) {
        job.rank = Math.max(job.rank, Servers.ORDINARY);
      } else if (!drops) {
        offer(job);
      }
    }
    for (int i = 0; drops && i < shown.size; i++) {
      if (shown.jobs[i].dropped && shown.jobs[i].phase != Phase.ENDED) {
        machine.abort(shown.jobs[i]);
      }
    }
    if (drops && !machine.isSettled()) {
      return false;
    }
    if (servers != null) {
      servers.decide();
    }
    if (drops || servers != null) {
      waiting.clear();
      shown.forEach(this::offer);
    }
    return true;
  }

  /**
   * Takes a job off its core if it is held, or else lets it wait. Without locks, only as many
   * matter as there are cores.
   */
  private void offer(ActiveJob job) {
    if (job.isRunning() && job.held) {
      vacate(job);
    }
    if (job.isRunning() || job.held || job.phase != Phase.READY) {
      return;
    }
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
    shown.size = 0;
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
        shown.append(job);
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
    long expiry = Machine.NEVER;
    for (int i = 0; i < shown.size(); i++) {
      ActiveJob job = shown.get(i);
      // A job that expires calls for a decision anyway, so this saves watching each.
      ticks = Math.min(ticks, job.untilWake(job.isRunning()));
      expiry = job.dropped ? expiry : Math.min(expiry, job.expiry);
      if (job.isRunning() && dynamic != null && asked) {
        ticks = Math.min(ticks, PolicyFault.checkedTicks(dynamic.decideAfter(job), "decideAfter"));
        ticks = turn == Machine.NEVER ? ticks : Math.min(ticks, turn - job.inTurn);
      }
    }
    return ticks == Machine.NEVER ? expiry : Math.min(expiry, machine.now + Math.min(FAR, ticks));
  }

  /** Tells the policy of a time that has just passed. */
  void passed(long ticks) {
    // A host looks at its threads after each event.
    undecided |= threads.length > 0 || isInWindow() != open;
    ranUntil = open && busy + lent > 0 ? machine.now : ranUntil;
    if (machine.now == nextDecision) {
      undecided = true;
      for (int i = 0; i < pending.size(); i++) {
        if (pending.get(i).expiry == machine.now) {
          machine.watch(pending.get(i));
        }
      }
    }
    if (servers != null) {
      servers.passed(ticks, open);
    }
    if (stateful != null) {
      stateful.passed(state, ticks);
    }
    for (int core = 0; open && dynamic != null && core < running.length; core++) {
      ActiveJob job = running[core];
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
    busy = 0;
    owner = null;
    open = true;
    waiting.clear();
    pending.clear();
    deadlines.clear();
    if (locks != null) {
      locks.clear();
    }
  }

  /** Follows the machine's clock, once the jobs have. */
  void turnBack(long ticks, List<ActiveJob> jobs) {
    deadlines.rekey(job -> job.deadline);
    nextDecision -= nextDecision == Machine.NEVER ? 0 : ticks;
    ranUntil = ranUntil == machine.now + ticks ? machine.now : Machine.DISTANT_PAST;
    if (windows != null) {
      windows.start = machine.now - windows.position(machine.now + ticks);
    }
    if (perJob != null) {
      jobs.stream()
          .filter(job -> job.own.processor.equals(this) && job.task().reservation().isEmpty())
          .forEach(job -> job.rank = fixedRank(job));
      waiting.rekey(job -> job.rank);
    }
  }
}
