package org.stochrt.model.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.stochrt.api.Step;
import org.stochrt.model.rules.ActiveJob.Phase;

/**
 * Packs a paused {@link Machine} into numbers that are not negative, and unpacks it at time 0.
 * Times are relative, and whatever cannot change the future is left out, so that states which are
 * alike come out equal.
 */
public final class Snapshot {
  private static final Phase[] PHASES = Phase.values();

  private static final int RUNNING = 1 << 3;
  private static final int RAN = 1 << 4;
  private static final int YIELDS = 1 << 5;
  private static final int RESUMED = 1 << 6;
  private static final int STARTED = 1 << 7;
  private static final int WOKE = 1 << 8;
  private static final int PAID = 1 << 9;
  private static final int OWNER = 1 << 10;

  private final Machine machine;
  private final List<ActiveJob> jobs = new ArrayList<>();

  /** For each job that is being unpacked, 1 more than the place of its joiner. */
  private int[] joiners = new int[8];

  private final boolean[] decided;

  /** Prepares to pack one machine, again and again. */
  public Snapshot(Machine machine) {
    this.machine = machine;
    decided = new boolean[machine.processors.length];
  }

  /** Returns a number that is not negative for any that is, and small if that is near 0. */
  private static long unsigned(long number) {
    return (number << 1) ^ (number >> 63);
  }

  private static long signed(long number) {
    return (number >>> 1) ^ -(number & 1);
  }

  /** Writes the state, which must have {@link Machine#reachData reached its data}. */
  public void pack(LongConsumer out) {
    jobs.clear();
    for (TaskJobs own : machine.tasks) {
      for (ActiveJob job = own.oldest; job != null; job = job.newer) {
        jobs.add(job);
      }
      for (int input = 0; input < inputs(own); input++) {
        out.accept(own.arrived.get(input) ? 1 : 0);
      }
    }
    for (DataFlow flow : machine.flows) {

      flow.pack(machine.now, out);
    }
    out.accept(jobs.size());
    for (int i = 0; i < jobs.size(); i++) {
      pack(jobs.get(i), out);
    }
    for (Dispatcher processor : machine.processors) {
      out.accept(
          processor.undecided
              ? 0
              : processor.nextDecision == Machine.NEVER
                  ? 1
                  : 1 + processor.nextDecision - machine.now);
      if (processor.windows != null) {
        out.accept(processor.windows.position(machine.now));
      }
      if (processor.windows != null || processor.host != null) {
        out.accept(
            (processor.open ? 1 : 0)
                + (processor.switches && processor.ranUntil == machine.now ? 2 : 0));
      }
      for (long word : processor.state) {
        out.accept(unsigned(word));
      }
      for (int i = 0; processor.servers != null && i < processor.servers.state.length; i++) {
        out.accept(unsigned(processor.servers.state[i]));
      }
      for (int i = 0; processor.locks != null && i < processor.locks.holders.length; i++) {
        out.accept(1L + jobs.indexOf(processor.locks.holders[i]));
      }
    }
  }

  private static int inputs(TaskJobs own) {
    int triggers = own.triggered ? own.placed.task.triggers().size() : 0;
    return triggers > 1 ? triggers : 0;
  }

  private static boolean keepsExecuted(TaskJobs own) {
    return own.processor.readsExecuted || (own.plain && own.placed.locks.length > 0);
  }

  @SuppressWarnings("EnumOrdinal") // It is packed in memory only, and read back through PHASES.
  private void pack(ActiveJob job, LongConsumer out) {
    TaskJobs own = job.own;
    Dispatcher processor = own.processor;
    out.accept(job.task);
    out.accept(
        job.phase.ordinal()
            | (job.isRunning() ? RUNNING : 0)
            | (job.ran ? RAN : 0)
            | (job.yields && job.ran && !own.preemptible ? YIELDS : 0)
            | (job.resumed && processor.locks != null && processor.locks.stack ? RESUMED : 0)
            | (job.started && own.keepLast < Integer.MAX_VALUE ? STARTED : 0)
            | (job.woke && job.task().reservation().isPresent() ? WOKE : 0)
            | (processor.switches && job.ranUntil == machine.now ? PAID : 0)
            | (job.equals(processor.owner) ? OWNER : 0));
    out.accept(machine.now - job.nominal);
    if (job.task().jitter().isPresent()) {
      out.accept(job.release - job.nominal);
    }
    if (job.task().deadline().isEmpty()) {
      out.accept(job.deadline - job.nominal);
    }
    // Unless the policy sees it, it does not matter by how much a step is too long for the
    // deadline.
    long enough =
        own.aborts && job.isPending() && !processor.clairvoyant
            ? job.deadline - machine.now + 1
            : Machine.NEVER;
    boolean prepared = !own.triggered || job.phase != Phase.DUE;
    if (prepared && own.placed.programs.length > 1) {
      out.accept(job.shape);
    }
    if (job.ops.length > 1 || !own.plain || job.phase == Phase.STEPPING) {
      out.accept(job.step);
    }
    for (int slot = 0; prepared && slot < job.program().slots; slot++) {
      out.accept(unsigned(job.times[slot]));
    }
    out.accept(unsigned(Math.min(job.left, enough)));
    if (job.phase == Phase.SLEEPING) {
      out.accept(Math.min(job.wakes - machine.now, enough));
    }
    if (keepsExecuted(own)) {
      out.accept(unsigned(job.executed));
    }
    if (processor.turn != Machine.NEVER) {
      out.accept(job.inTurn);
    }
    if (processor.readsPosition) {
      out.accept(job.position == Dispatcher.UNPLACED ? 0 : 1 + ahead(job));
    }
    if (!job.task().signallers().isEmpty()) {
      ActiveJob joiner = job.joiner();
      out.accept(1L + jobs.indexOf(joiner));
      out.accept(joiner == null ? 0 : job.joinSlot);
    }
    for (DataFlow flow : machine.flows) {
      flow.pack(job.task, job.stamps, machine.now, out);
    }
  }

  private static long ahead(ActiveJob job) {
    JobQueue pending = job.own.processor.pending;
    long count = 0;
    for (int i = 0; i < pending.size(); i++) {
      count += pending.get(i).position < job.position ? 1 : 0;
    }
    return count;
  }

  /** Undoes {@link #pack}. */
  public void unpack(LongSupplier in) {
    clear();
    for (TaskJobs own : machine.tasks) {
      for (int input = 0; input < inputs(own); input++) {
        own.arrived.set(input, in.getAsLong() == 1);
      }
    }
    for (DataFlow flow : machine.flows) {
      flow.unpack(in);
    }
    int count = (int) in.getAsLong();
    joiners = joiners.length < count ? new int[2 * count] : joiners;
    for (int i = 0; i < count; i++) {
      jobs.add(unpackJob(in));
    }
    int place = 0;
    for (Dispatcher processor : machine.processors) {
      long decision = in.getAsLong();
      processor.nextDecision = decision > 1 ? decision - 1 : Machine.NEVER;
      processor.backOfQueue = count;
      processor.startFrame(processor.windows == null ? 0 : -in.getAsLong());
      long gate = processor.windows != null || processor.host != null ? in.getAsLong() : 1;
      processor.ranUntil = gate >= 2 ? 0 : Machine.DISTANT_PAST;
      for (int i = 0; i < processor.state.length; i++) {
        processor.state[i] = signed(in.getAsLong());
      }
      for (int i = 0; processor.servers != null && i < processor.servers.state.length; i++) {
        processor.servers.state[i] = signed(in.getAsLong());
      }
      for (int i = 0; processor.locks != null && i < processor.locks.holders.length; i++) {
        int holder = (int) in.getAsLong();
        if (holder > 0) {
          processor.locks.hold(i, jobs.get(holder - 1));
        }
      }
      for (int i = 0; i < count; i++) {
        if (jobs.get(i).own.processor.equals(processor)) {
          restore(jobs.get(i), joiners[i]);
        }
      }
      processor.restore(gate % 2 == 1);
      decided[place++] = decision != 0;
    }
    for (int i = 0; i < decided.length; i++) {
      machine.processors[i].undecided = !decided[i];
      var unused = machine.processors[i].countLent();
    }
  }

  private void clear() {
    for (TaskJobs own : machine.tasks) {
      for (ActiveJob job = own.oldest; job != null; job = own.oldest) {
        job.core = Program.NONE;
        job.ran = false;
        own.remove(job);
      }
      own.pending = 0;
      own.unstarted = 0;
    }
    for (Dispatcher processor : machine.processors) {
      processor.clear();
    }
    machine.stepping.clear();
    machine.due.clear();
    machine.alarms.clear();

    machine.size = 0;
    machine.running = null;
    machine.now = 0;
    jobs.clear();
  }

  private ActiveJob unpackJob(LongSupplier in) {
    ActiveJob job = machine.create((int) in.getAsLong());
    TaskJobs own = job.own;
    int flags = (int) in.getAsLong();
    job.phase = PHASES[flags % RUNNING];
    job.ran = (flags & RAN) != 0;
    job.yields = (flags & YIELDS) != 0;
    job.resumed = (flags & RESUMED) != 0;
    job.started = (flags & STARTED) != 0;
    job.woke = (flags & WOKE) != 0;
    job.ranUntil = (flags & PAID) != 0 ? 0 : Machine.DISTANT_PAST;
    own.processor.owner = (flags & OWNER) != 0 ? job : own.processor.owner;
    if ((flags & RUNNING) != 0) {
      own.processor.occupy(own.processor.idleCore(), job);
    }
    job.nominal = -in.getAsLong();
    job.release = job.nominal + (job.task().jitter().isPresent() ? in.getAsLong() : 0);
    job.deadline =
        job.nominal + (job.task().deadline().isEmpty() ? in.getAsLong() : job.task().minDeadline());
    boolean prepared = !own.triggered || job.phase != Phase.DUE;
    if (prepared && own.placed.programs.length > 1) {
      job.shape((int) in.getAsLong());
    }
    job.step =
        job.ops.length > 1 || !own.plain || job.phase == Phase.STEPPING ? (int) in.getAsLong() : 0;
    for (int slot = 0; prepared && slot < job.program().slots; slot++) {
      job.times[slot] = signed(in.getAsLong());
    }
    job.left = signed(in.getAsLong());
    job.wakes = job.phase == Phase.SLEEPING ? in.getAsLong() : 0;
    job.executed = keepsExecuted(own) ? signed(in.getAsLong()) : 0;
    job.inTurn = own.processor.turn != Machine.NEVER ? in.getAsLong() : 0;
    long position = own.processor.readsPosition ? in.getAsLong() : 0;
    job.position = position == 0 ? Dispatcher.UNPLACED : position - 1;
    boolean signalled = !job.task().signallers().isEmpty();
    joiners[jobs.size()] = signalled ? (int) in.getAsLong() : 0;
    job.joinSlot = signalled ? (int) in.getAsLong() : 0;
    for (DataFlow flow : machine.flows) {
      flow.unpack(job.task, job.stamps, in);
    }
    return job;
  }

  /** Puts a job back into the queues that its phase calls for. */
  private void restore(ActiveJob job, int joiner) {
    if (joiner > 0) {
      job.joiner = jobs.get(joiner - 1);
      job.joinerNumber = job.joiner.number;
    }
    if (!job.isPending()) {
      machine.file(job);
      return;
    }
    machine.enter(job);
    machine.watch(job);
    Locks locks = job.own.processor.locks;
    if (locks != null) {
      locks.raise(job);
    }
    switch (job.phase) {
      case STEPPING -> machine.proceed(job);
      case PAUSED -> machine.pause(job);
      case SLEEPING -> machine.alarms.add(job, job.wakes);
      case READY -> {
        job.own.processor.resume(job);
        if (locks != null && job.op.kind == Step.Kind.UNLOCK) {
          locks.passing.add(job);
        }
      }
      default -> {}
    }
  }
}
