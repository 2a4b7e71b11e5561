package org.stochrt.it.differential;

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

  private final Scenario set;
  private final List<NaiveJob> jobs = new ArrayList<>();
  private final int[] untilRelease;
  private final int[] modes;
  private final int[] budgets;
  private final int[] serverDeadlines;

  /** For each stage of the chain, how long ago the first task read what the stage last wrote. */
  private final int[] written;

  /** How many jobs the chain's first task released, by how many ticks ago. */
  private final int[] starts;

  /** Bit i tells whether the job i before the last that was judged missed. */
  private int history;

  private int untilDecision;
  private boolean highMode;
  private boolean undecided;

  NaiveWorld(Scenario set) {
    this.set = set;
    untilRelease = set.tasks.stream().mapToInt(task -> task.after < 0 ? task.offset : -1).toArray();
    modes = set.tasks.stream().mapToInt(task -> -1).toArray();
    starts = new int[set.chainDeadline + 1];
    budgets = new int[modes.length];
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
    copy.untilDecision = untilDecision;
    copy.highMode = highMode;
    return copy;
  }

  private List<int[]> arrays() {
    return List.of(untilRelease, modes, budgets, serverDeadlines, written, starts);
  }

  String key() {
    var key =
        new StringBuilder()
            .append((char) history)
            .append((char) untilDecision)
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
    List<Integer> due = new ArrayList<>();
    jobs.stream()
        .filter(job -> job.isPending() && job.left == 0)
        .toList()
        .forEach(job -> finish(job, due));
    jobs.stream()
        .filter(
            job ->
                !job.ended && load(job).aborts && job.age == job.deadline && job.delay != job.age)
        .forEach(this::end);
    jobs.stream()
        .filter(job -> set.let && job.inTime && job.age == job.deadline)
        .forEach(this::write);
    IntStream.range(0, untilRelease.length)
        .filter(task -> untilRelease[task] == 0)
        .forEach(due::add);
    release(due, fate);
    admit();
    judge(fate);
    decide();
    run();
  }

  private void release(List<Integer> due, Fate fate) {
    while (true) {
      due.forEach(task -> create(task, fate));
      due.clear();
      Optional<NaiveJob> empty =
          jobs.stream()
              .filter(job -> !job.ended && job.left == 0 && job.sinceRelease() == 0)
              .min(Comparator.comparingInt(job -> job.task));
      if (empty.isEmpty()) {
        return;
      }
      if (!set.let) {
        read(empty.get());
      }
      finish(empty.get(), due);
      if (set.let && empty.get().age == empty.get().deadline) {
        write(empty.get());
      }
    }
  }

  private void create(int index, Fate fate) {
    Load task = set.tasks.get(index);
    var job = new NaiveJob();
    job.task = index;
    untilRelease[index] = task.after < 0 ? fate.draw(task.period) : -1;
    job.deadline = task.deadline >= 0 ? task.deadline : untilRelease[index];
    modes[index] =
        fate.draw(modes[index] < 0 ? task.firstState() : task.transitions.get(modes[index]));
    job.left = fate.draw(task.execution.get(modes[index]));
    job.delay = fate.draw(task.jitter);
    for (NaiveJob earlier : jobs) {
      if ((task.sequential || task.budget >= 0)
          && job.left > 0
          && earlier.task == index
          && !earlier.ended
          && earlier.left > 0) {
        job.delay =
            Math.max(
                job.delay,
                (task.aborts ? Math.min(earlier.delay, earlier.deadline) : earlier.delay)
                    - earlier.age);
      }
    }
    starts[0] += !set.path.isEmpty() && set.path.get(0) == index && !set.fromEvent ? 1 : 0;
    if (set.let) {
      read(job);
    }
    jobs.add(job);
  }

  private void read(NaiveJob job) {
    if (set.path.contains(job.task)) {
      job.data =
          IntStream.range(0, written.length)
              .map(
                  stage ->
                      set.path.get(stage) != job.task
                          ? stale()
                          : stage == 0 ? 0 : written[stage - 1])
              .toArray();
    }
  }

  private void write(NaiveJob job) {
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

  private void finish(NaiveJob job, List<Integer> due) {
    job.inTime = job.age <= job.deadline;
    if (!set.let) {
      write(job);
    }
    end(job);
    IntStream.range(0, modes.length)
        .filter(task -> set.tasks.get(task).after == job.task)
        .forEach(due::add);
  }

  private void end(NaiveJob job) {
    undecided |= job.queued;
    job.ended = true;
    job.running = false;
    job.data = job.inTime ? job.data : new int[0];
  }

  /** New jobs join the queue by task, and then those whose turn is over. */
  private void admit() {
    List<NaiveJob> back =
        Stream.concat(
                jobs.stream()
                    .filter(job -> !job.ended && job.sinceRelease() == 0)
                    .sorted(Comparator.comparingInt(job -> job.task)),
                jobs.stream().filter(job -> !job.ended && job.inTurn == set.quantum))
            .toList();
    for (NaiveJob job : back) {
      jobs.remove(job);
      jobs.add(job);
      job.queued = true;
      job.inTurn = 0;
      undecided = true;
      if (load(job).aborts && job.age == job.deadline) {
        end(job);
      }
    }
  }

  private void judge(Fate fate) {
    for (NaiveJob job : jobs) {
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

  private void decide() {
    if (set.policy.equals("edf-vd")) {
      highMode =
          (highMode && pending().stream().anyMatch(job -> job.sinceRelease() > 0))
              || pending().stream()
                  .anyMatch(job -> load(job).parameter >= 0 && job.done >= load(job).parameter);
      pending().stream().filter(job -> highMode && load(job).parameter < 0).forEach(this::end);
    }
    List<NaiveJob> pending = pending();
    IntStream.range(0, modes.length)
        .filter(task -> set.tasks.get(task).budget >= 0)
        .forEach(task -> replenish(task, pending));
    if (undecided || !set.policy.equals("least-laxity")) {
      List<NaiveJob> chosen =
          new NaivePolicy(set, pending, budgets, serverDeadlines, highMode).choose();
      pending.forEach(job -> job.running = chosen.contains(job));
      untilDecision = set.policy.equals("least-laxity") && !pending.isEmpty() ? set.quantum : 1;
    }
  }

  private List<NaiveJob> pending() {
    return jobs.stream().filter(NaiveJob::isPending).toList();
  }

  private void replenish(int index, List<NaiveJob> pending) {
    Load task = set.tasks.get(index);
    List<NaiveJob> own = pending.stream().filter(job -> job.task == index).toList();
    boolean wakes = !own.isEmpty() && own.stream().allMatch(job -> job.sinceRelease() == 0);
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
    for (NaiveJob job : jobs) {
      if (job.running) {
        if (job.done == 0 && !set.let) {
          read(job);
        }
        job.left--;
        job.done++;
        job.inTurn += set.policy.equals("round-robin") ? 1 : 0;
        budgets[job.task] -= load(job).budget >= 0 ? 1 : 0;
      }
      job.age++;
      Arrays.setAll(job.data, stage -> Math.min(stale(), job.data[stage] + 1));
    }
    for (int task = 0; task < modes.length; task++) {
      untilRelease[task] -= untilRelease[task] > 0 ? 1 : 0;
      serverDeadlines[task] -= set.tasks.get(task).budget >= 0 ? 1 : 0;
    }
    Arrays.setAll(written, stage -> Math.min(stale(), written[stage] + 1));
    System.arraycopy(starts, 0, starts, 1, set.chainDeadline);
    starts[0] = 0;
    untilDecision--;
  }
}
