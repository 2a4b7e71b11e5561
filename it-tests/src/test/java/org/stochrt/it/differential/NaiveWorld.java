package org.stochrt.it.differential;

import com.google.common.math.IntMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.it.differential.Scenario.Load;
import org.stochrt.it.differential.Scenario.Table;

/** The whole state of a scenario at one instant, and what one tick does to it. */
final class NaiveWorld {
  /**
   * Supplies each draw, and counts what is judged: a task's job, or the objective after the last
   * task.
   */
  interface Fate {
    int draw(Table table);

    void judge(int subject, boolean missed);
  }

  private static final int UNREAD = -1;

  private final Scenario set;
  private final List<NaiveJob> jobs = new ArrayList<>();
  private final int[] untilRelease;
  private final int[] modes;
  private final NaiveSteps steps;

  /**
   * For each task, one bit for each of its triggers that has finished a job since its last release.
   */
  private final int[] arrived;

  private final int[] budgets;
  private final int[] serverDeadlines;

  /** For each stage of the chain, how long ago the first task read what the stage last wrote. */
  private final int[] written;

  /** How many jobs the chain's first task released, by how many ticks ago. */
  private final int[] starts;

  /** Bit i tells whether the job i before the last that was judged missed. */
  private int history;

  /** For each task, 1 if it is on its executor's list. */
  private final int[] listed;

  /** For each core, 1 if it ran a job in the last tick. */
  private final int[] wasBusy = new int[2];

  /** Which cores may run in this tick. */
  private final boolean[] open = {true, true};

  /** The time within the frames, all of which divide 12. */
  private int time;

  private int untilDecision;
  private boolean highMode;
  private boolean undecided;

  NaiveWorld(Scenario set) {
    this.set = set;
    untilRelease =
        set.tasks.stream().mapToInt(task -> task.hasPeriod() ? task.offset : -1).toArray();
    steps = new NaiveSteps(set, jobs);
    arrived = new int[untilRelease.length];
    modes = set.tasks.stream().mapToInt(task -> -1).toArray();
    starts = new int[set.chainDeadline + 1];
    budgets = new int[modes.length];
    listed = new int[modes.length];
    serverDeadlines = new int[modes.length];
    written = set.path.stream().mapToInt(task -> stale()).toArray();
  }

  NaiveWorld copy() {
    var copy = new NaiveWorld(set);
    jobs.forEach(job -> copy.jobs.add(job.copy()));
    for (int i = 0; i < arrays().size(); i++) {
      System.arraycopy(arrays().get(i), 0, copy.arrays().get(i), 0, arrays().get(i).length);
    }

    copy.history = history;
    copy.time = time;
    copy.untilDecision = untilDecision;
    copy.highMode = highMode;
    return copy;
  }

  private List<int[]> arrays() {
    return List.of(
        untilRelease, arrived, modes, budgets, serverDeadlines, written, starts, listed, wasBusy);
  }

  String key() {
    var key =
        new StringBuilder()
            .append((char) history)
            .append((char) untilDecision)
            .append((char) time)
            .append(highMode ? 'h' : 'l');
    for (int[] array : arrays()) {
      for (int value : array) {
        key.append((char) value);
      }
    }
    jobs.forEach(job -> job.key(key));
    return key.toString();
  }

  int backlog() {
    return jobs.size();
  }

  boolean isAtRelease() {
    return untilRelease[0] == 0;
  }

  private int stale() {
    return set.chainDeadline + 1;
  }

  private Load load(NaiveJob job) {
    return set.tasks.get(job.task);
  }

  void tick(Fate fate) {
    undecided = untilDecision == 0;
    settle(fate);
    IntStream.range(0, untilRelease.length)
        .filter(task -> untilRelease[task] == 0)
        .forEach(task -> create(task, fate));
    do {
      release(fate);
      queue();
    } while (!decide(fate));
    judge(fate);
    run();
  }

  /** Takes the steps that need no time, and then aborts. */
  private void settle(Fate fate) {
    while (true) {
      Optional<NaiveJob> next =
          jobs.stream()
              .filter(steps::canStep)
              .min(
                  Comparator.<NaiveJob>comparingInt(job -> job.task)
                      .thenComparing(NaivePolicy.BY_RELEASE));
      List<NaiveJob> late =
          jobs.stream()
              .filter(
                  job ->
                      !job.ended
                          && load(job).aborts
                          && job.age == job.deadline
                          && (job.released || job.delay > job.age))
              .toList();
      if (next.isEmpty() && late.isEmpty()) {
        jobs.stream()
            .filter(job -> set.let && job.inTime && job.age == job.deadline)
            .forEach(job -> write(job, fate));
        return;
      }
      next.ifPresentOrElse(job -> takeSteps(job, fate), () -> late.forEach(this::end));
    }
  }

  private void takeSteps(NaiveJob job, Fate fate) {
    while (steps.canStep(job)) {
      if (job.step == job.times.length) {
        finish(job, fate);
      } else if (steps.hasFailed(job)) {
        end(job);
      } else {
        steps.take(job).ifPresent(child -> signal(job, child, fate));
      }
    }
  }

  private void signal(NaiveJob job, NaiveJob child, Fate fate) {
    read(job);
    create(child, fate);
    for (int stage = 1; !set.let && stage < written.length; stage++) {
      if (set.path.get(stage - 1) == job.task && set.path.get(stage) == child.task) {
        child.data[stage] = job.data[stage - 1];
      }
    }
  }

  /** Releases the jobs that are due, the first task's first. */
  private void release(Fate fate) {
    while (true) {
      Optional<NaiveJob> next =
          jobs.stream()
              .filter(job -> !job.ended && !job.released && job.sinceRelease() == 0)
              .min(NaivePolicy.BY_RELEASE);
      if (next.isEmpty()) {
        return;
      }
      release(next.get(), fate);
      settle(fate);
    }
  }

  private void release(NaiveJob job, Fate fate) {
    Load task = load(job);
    arrived[job.task] =
        Integer.bitCount(arrived[job.task]) == task.after.size() ? 0 : arrived[job.task];
    starts[0] += !task.hasPeriod() && startsALatency(job) ? 1 : 0;
    if (set.let && !task.hasPeriod()) {
      read(job);
    }
    List<NaiveJob> own =
        pending().stream()
            .filter(other -> other.task == job.task)
            .sorted(NaivePolicy.BY_RELEASE)
            .toList();
    if (own.size() == task.maxPending) {
      end(job);
      return;
    }
    List<NaiveJob> unstarted = own.stream().filter(other -> !other.started).toList();
    if (unstarted.size() == task.keepLast) {
      end(unstarted.get(0));
    }
    if (task.signalled || task.keepLast > 0) {
      read(job);
    }
    job.released = true;
    job.woke = steps.hasItsTurn(job);
    if (job.isEmpty()) {
      finish(job, fate);
    } else {
      takeSteps(job, fate);
    }
  }

  private void create(int task, Fate fate) {
    var job = new NaiveJob();
    job.task = task;
    create(job, fate);
  }

  private void create(NaiveJob job, Fate fate) {
    int index = job.task;
    Load task = load(job);
    untilRelease[index] = task.hasPeriod() ? fate.draw(task.period) : -1;
    job.deadline = task.deadline >= 0 ? task.deadline : untilRelease[index];
    job.serial = (int) jobs.stream().filter(other -> other.task == index && other.age == 0).count();
    modes[index] =
        fate.draw(modes[index] < 0 ? task.firstState() : task.transitions.get(modes[index]));
    job.left =
        task.steps.isEmpty() ? set.slowdown(task) * fate.draw(task.execution.get(modes[index])) : 0;
    job.times =
        task.steps.stream()
            .mapToInt(
                step ->
                    fate.draw(step.time()) * (step.kind().equals("run") ? set.slowdown(task) : 1))
            .toArray();
    job.delay = fate.draw(task.jitter);
    for (NaiveJob earlier : jobs) {
      if ((task.sequential || task.budget >= 0)
          && !job.isEmpty()
          && earlier.task == index
          && !earlier.ended
          && !earlier.isEmpty()) {
        job.delay =
            Math.max(
                job.delay,
                (task.aborts ? Math.min(earlier.delay, earlier.deadline) : earlier.delay)
                    - earlier.age);
      }
    }
    starts[0] += task.hasPeriod() && startsALatency(job) ? 1 : 0;
    job.data = set.path.stream().mapToInt(stage -> stage == index ? UNREAD : stale()).toArray();
    if (set.age && set.path.get(0) == index) {
      job.data[0] = 0;
    }
    if (set.let && task.hasPeriod()) {
      read(job);
    }
    jobs.add(job);
  }

  private boolean startsALatency(NaiveJob job) {
    return !set.path.isEmpty() && set.path.get(0) == job.task && !set.fromEvent && !set.age;
  }

  private void read(NaiveJob job) {
    // A job that reads before the release of its instant has nothing that stems from it.
    int fresh = set.fromEvent || starts[0] > 0 ? 0 : 1;
    Arrays.setAll(
        job.data,
        stage ->
            job.data[stage] != UNREAD ? job.data[stage] : stage == 0 ? fresh : written[stage - 1]);
  }

  private void write(NaiveJob job, Fate fate) {
    if (set.age && job.data.length > 0 && set.path.get(written.length - 1) == job.task) {
      fate.judge(modes.length, job.data[written.length - 1] > set.chainDeadline);
    }
    for (int stage = 0; stage < job.data.length; stage++) {
      if (set.path.get(stage) == job.task) {
        written[stage] =
            stage == written.length - 1
                ? Math.min(written[stage], job.data[stage])
                : job.data[stage];
      }
    }
    job.data = new int[0];
  }

  private void finish(NaiveJob job, Fate fate) {
    job.inTime = job.age <= job.deadline;
    read(job);
    if (!set.let) {
      write(job, fate);
    }
    job.joinerAge = -1;
    end(job);
    for (int task = 0; task < modes.length; task++) {
      List<Integer> after = set.tasks.get(task).after;
      int before = arrived[task];
      arrived[task] |= after.size() > 1 && after.contains(job.task) ? 1 << job.task : 0;
      if (after.equals(List.of(job.task))
          || (arrived[task] != before && Integer.bitCount(arrived[task]) == after.size())) {
        create(task, fate);
      }
    }
  }

  private void end(NaiveJob job) {
    boolean wakes = job.isPending() && job.times.length > 0 && (job.woke || job.isAsleep());
    undecided |= job.queued;
    job.ended = true;
    awake(job.task).ifPresent(next -> next.woke |= wakes);
    job.running = false;
    job.data = job.inTime ? job.data : new int[0];
    for (NaiveJob other : jobs) {
      other.joinerAge = job.task == 0 && other.joinerAge == job.age ? -1 : other.joinerAge;
      if (other.task == 0 && !other.ended && other.age == job.joinerAge) {
        other.failed |= 1 << job.joinStep;
        if (other.joining && steps.hasFailed(other)) {
          end(other);
        }
      }
    }
  }

  /** Jobs that are new or have woken join the queue, and then those whose turn is over. */
  private void queue() {
    jobs.stream().filter(NaiveJob::isAsleep).forEach(job -> job.queued = false);
    List<NaiveJob> back =
        Stream.concat(
                pending().stream()
                    .filter(job -> !job.queued && !job.isAsleep())
                    .sorted(NaivePolicy.BY_RELEASE),
                jobs.stream().filter(job -> !job.ended && job.inTurn == set.quantum))
            .toList();
    for (NaiveJob job : back) {
      jobs.remove(job);
      jobs.add(job);
      job.queued = true;
      job.inTurn = 0;
      undecided = true;
    }
  }

  private void judge(Fate fate) {
    for (NaiveJob job : jobs.stream().sorted(Comparator.comparingInt(job -> job.serial)).toList()) {
      if (job.age == job.deadline) {
        fate.judge(job.task, !job.inTime);
        if (job.task == set.bursting) {
          history = (2 * history + (job.inTime ? 0 : 1)) % (1 << set.within);
          fate.judge(modes.length, Integer.bitCount(history) >= set.misses);
        }
      }
    }
    jobs.removeIf(job -> job.ended && job.age >= job.deadline);
    // An event just after the instant that lies a deadline back needs a read one tick later.
    for (int i = 0; i < (set.fromEvent ? 1 : starts[set.chainDeadline]); i++) {
      fate.judge(
          modes.length, written[written.length - 1] > set.chainDeadline - (set.fromEvent ? 1 : 0));
    }
  }

  /** Chooses who runs, and returns whether nothing else follows from that at this instant. */
  private boolean decide(Fate fate) {
    if (set.policy.equals("edf-vd") && dropLowJobs()) {
      settle(fate);
      return false;
    }
    List<NaiveJob> pending = pending();
    pending.forEach(job -> job.running &= job.owner || steps.blocker(job).isEmpty());
    IntStream.range(0, modes.length)
        .filter(task -> set.tasks.get(task).budget >= 0)
        .forEach(this::replenish);
    if (undecided || set.quantum == 1 || !set.policy.equals("least-laxity")) {
      var policy = new NaivePolicy(set, steps, pending, budgets, serverDeadlines, highMode);
      open[1] = true;
      IntStream.range(0, set.cpus.size())
          .forEach(core -> open[core] = set.cpus.get(core).isOpen(time));
      open[1] &= set.threadPriority == 0 || (open[0] && !policy.outranksThread());
      List<NaiveJob> chosen = new ArrayList<>();
      for (int core = 1; core >= 0; core--) {
        int own = core;
        if (open[core] && look(core)) {
          settle(fate);
          return false;
        }
        if (!open[core]) {
          pending.stream().filter(job -> load(job).core == own && job.running).forEach(chosen::add);
        } else if (core == 1 || set.threadPriority == 0 || !open[1] || chosen.isEmpty()) {
          chosen.addAll(0, policy.choose(core));
        }
      }
      for (NaiveJob job : chosen) {
        if (job.left == 0 && open[load(job).core]) {
          pending.forEach(
              other -> other.running &= other.equals(job) || load(other).core != load(job).core);
          job.taken = job.open;
          settle(fate);
          return false;
        }
      }
      pending.forEach(job -> job.running = chosen.contains(job));
      untilDecision = set.policy.equals("least-laxity") && !pending.isEmpty() ? set.quantum : 1;
    }
    return true;
  }

  /** Lets an idle executor take its next job, and returns whether it has. */
  private boolean look(int core) {
    List<NaiveJob> ready =
        pending().stream()
            .filter(job -> load(job).core == core && set.policy(load(job)).equals("ros2"))
            .toList();
    if (ready.stream().anyMatch(job -> job.owner)) {
      return false;
    }
    boolean again = ready.stream().noneMatch(job -> listed[job.task] == 1);
    Arrays.setAll(
        listed,
        task ->
            set.tasks.get(task).core != core
                ? listed[task]
                : (again || listed[task] == 1) && ready.stream().anyMatch(job -> job.task == task)
                    ? 1
                    : 0);
    Optional<NaiveJob> next =
        ready.stream()
            .filter(job -> listed[job.task] == 1 && steps.hasItsTurn(job))
            .min(
                Comparator.<NaiveJob, Boolean>comparing(job -> !load(job).hasPeriod())
                    .thenComparingInt(job -> load(job).priority)
                    .thenComparingInt(job -> job.task)
                    .thenComparing(NaivePolicy.BY_RELEASE));
    next.ifPresent(
        job -> {
          job.owner = true;
          listed[job.task] = 0;
        });
    return next.isPresent();
  }

  /** The policy does not see a task while its foremost job sleeps. */
  private boolean dropLowJobs() {
    List<NaiveJob> seen =
        pending().stream()
            .filter(
                job -> !job.isAsleep() && (steps.hasItsTurn(job) || awake(job.task).isPresent()))
            .toList();
    highMode =
        (highMode && seen.stream().anyMatch(job -> job.sinceRelease() > 0))
            || seen.stream()
                .anyMatch(job -> load(job).parameter >= 0 && job.done >= load(job).parameter);
    List<NaiveJob> dropped =
        seen.stream().filter(job -> highMode && load(job).parameter < 0).toList();
    dropped.forEach(this::end);
    return !dropped.isEmpty();
  }

  private Optional<NaiveJob> awake(int task) {
    return pending().stream()
        .filter(job -> job.task == task && steps.hasItsTurn(job) && !job.isAsleep())
        .findFirst();
  }

  private List<NaiveJob> pending() {
    return jobs.stream().filter(NaiveJob::isPending).toList();
  }

  private void replenish(int index) {
    Load task = set.tasks.get(index);
    List<NaiveJob> own = awake(index).stream().toList();
    boolean wakes = own.stream().anyMatch(job -> job.woke);
    if (wakes
        && (serverDeadlines[index] <= 0
            || budgets[index] * task.serverPeriod > task.budget * serverDeadlines[index])) {
      budgets[index] = task.budget;
      serverDeadlines[index] = task.serverPeriod;
    } else if (!own.isEmpty() && budgets[index] == 0 && serverDeadlines[index] <= 0) {
      budgets[index] = task.budget;
      serverDeadlines[index] += task.serverPeriod;
    } else if (own.isEmpty() && serverDeadlines[index] <= 0) {
      budgets[index] = 0;
      serverDeadlines[index] = 0;
    }
  }

  private void run() {
    int[] busy = new int[2];
    for (NaiveJob job : jobs) {
      int core = load(job).core;
      boolean runs = job.running && open[core];
      if (runs && !job.ran) {
        job.left +=
            set.cpu(load(job)).switchCost
                + (core == 1 && set.threadPriority > 0 && wasBusy[1] == 0
                    ? set.cpus.get(0).switchCost
                    : 0);
      }
      job.ran = runs && set.cpus.stream().anyMatch(cpu -> cpu.switchCost > 0);
      busy[core] |= job.ran ? 1 : 0;
      if (runs) {
        read(job);
        job.started = true;
        job.resumed = true;
        job.taken = job.open;
        job.left--;
        job.done++;
        job.inTurn += set.policy.equals("round-robin") ? 1 : 0;
        budgets[job.task] -= load(job).budget >= 0 ? 1 : 0;
      }
      job.age++;
      job.joinerAge += job.joinerAge < 0 ? 0 : 1;
      job.yields &= job.running && !open[core];
      job.woke = job.sleep == 1;
      job.sleep -= job.sleep > 0 ? 1 : 0;
      Arrays.setAll(
          job.data,
          stage -> job.data[stage] == UNREAD ? UNREAD : Math.min(stale(), job.data[stage] + 1));
    }
    for (int task = 0; task < modes.length; task++) {
      untilRelease[task] -= untilRelease[task] > 0 ? 1 : 0;
      serverDeadlines[task] -= set.tasks.get(task).budget >= 0 ? 1 : 0;
    }
    Arrays.setAll(written, stage -> Math.min(stale(), written[stage] + 1));
    System.arraycopy(starts, 0, starts, 1, set.chainDeadline);
    starts[0] = 0;
    untilDecision--;
    System.arraycopy(busy, 0, wasBusy, 0, 2);
    time =
        (time + 1)
            % set.cpus.stream()
                .mapToInt(cpu -> cpu.frame)
                .reduce(1, (a, b) -> a * b / IntMath.gcd(a, b));
  }
}
