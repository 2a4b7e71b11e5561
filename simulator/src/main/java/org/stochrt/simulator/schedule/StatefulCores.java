package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/** The general machine for a {@link Ranking.Stateful}, which is shown every pending job at once. */
final class StatefulCores extends Cores {
  private final Ranking.Stateful ranking;
  private final Set<Job.History> reads;
  private final DynamicRanks turns;
  private final boolean takesTurns;
  private final long[] state;

  /** The pending jobs in order of release, and after them some views to be used again. */
  private JobView[] views = new JobView[0];

  private int size;

  private final List<JobView> pending =
      new AbstractList<>() {
        @Override
        public JobView get(int index) {
          return views[Objects.checkIndex(index, size)];
        }

        @Override
        public int size() {
          return size;
        }
      };

  StatefulCores(
      Workload workload, Ranking.Stateful ranking, Work meter, @Nullable ListenerFeed feed) {
    super(workload, meter, feed);
    this.ranking = ranking;
    reads = ranking.reads();
    turns = new DynamicRanks(this, ranking);
    takesTurns = ranking.turn() != Ranking.Dynamic.NEVER;
    state = ranking.start().clone();
  }

  @Override
  void run(long first, long end) {
    super.run(first, end);
    purge(false);
  }

  @Override
  void renumber(int[] moved) {
    super.renumber(moved);
    for (int i = 0; i < size; i++) {
      views[i].job = moved[views[i].job];
    }
  }

  @Override
  void enqueue(int job) {
    if (size == views.length) {
      views = Arrays.copyOf(views, 2 * size + 4);
      for (int i = size; i < views.length; i++) {
        views[i] = new JobView(this, reads);
      }
    }
    turns.admit(job);
    views[size++].of(job).core = NONE;
  }

  /** Forgets the jobs that have ended, and on request the last decision on the others. */
  private void purge(boolean reset) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      JobView view = views[i];
      if (!jobs.hasEnded(view.job)) {
        if (kept < i) {
          views[i] = views[kept];
          views[kept] = view;
        }
        kept++;
        if (reset) {
          view.reset();
        }
      }
    }
    size = kept;
  }

  @Override
  void removeIf(IntPredicate test) {
    for (JobView view :
        pending.stream()
            .filter(view -> !view.isRunning())
            .sorted(Comparator.comparingLong(JobView::rank))
            .toList()) {
      undecided |= test.test(view.job);
    }
    purge(false);
  }

  @Override
  void removeAnyIf(IntPredicate test) {
    meter.charge(SimulatorCost.EXPIRY_CHECK.times(size));
    for (int i = 0; i < size; i++) {
      var unused = !views[i].isRunning() && !jobs.hasEnded(views[i].job) && test.test(views[i].job);
    }
  }

  @Override
  void ran(long ticks) {
    if (state.length > 0) {
      ranking.passed(state, ticks);
      for (int job : running) {
        if (job != NONE) {
          ranking.ran(state, workload.tasks[jobs.task[job]], ticks);
        }
      }
    }
  }

  @Override
  long decide() {
    purge(true);
    if (takesTurns) {
      turns.endTurns(running);
    }
    meter.charge(SimulatorCost.STATEFUL_DECISION.once() + SimulatorCost.CONTENDER.times(size));
    ranking.decide(state, pending);
    if (running.length == 1 && !takesTurns) {
      return obeyOnOneCore();
    }
    for (int i = 0; i < size; i++) {
      obey(views[i]);
    }
    dispatch();
    long ticks = takesTurns ? turns.untilDecision(running, true) : Ranking.Dynamic.NEVER;
    for (int i = 0; i < size; i++) {
      ticks = Math.min(ticks, views[i].untilWake(views[i].isRunning()));
    }
    return ticks;
  }

  /** Does in one walk what takes several with more cores, since each walk's end is mispredicted. */
  private long obeyOnOneCore() {
    JobView best = null;
    JobView holder = null;
    long ticks = Ranking.Dynamic.NEVER;
    for (int i = 0; i < size; i++) {
      JobView view = views[i];
      obey(view);
      ticks = Math.min(ticks, view.untilWake(false));
      if (view.isRunning()) {
        holder = view;
      } else if (!view.isHeld() && (best == null || view.rank() < best.rank())) {
        best = view;
      }
    }
    if (best != null && coreFor(best.rank()) != NONE) {
      if (holder != null) {
        stop(holder);
      }
      best.core = 0;
      occupy(0, best.job, best.rank());
      holder = best;
    }
    return holder == null ? ticks : Math.min(ticks, holder.untilWake(true));
  }

  private void obey(JobView view) {
    if (view.isRunning() && view.isHeld()) {
      stop(view);
    } else if (view.isRunning()) {
      runningRank[view.core] = view.rank();
    }
    if (view.isDropped()) {
      drop(view.job);
    }
  }

  private void stop(JobView view) {
    watchExpiry(vacate(view.core));
    view.core = NONE;
  }

  private void dispatch() {
    for (JobView best = bestWaiting(); best != null; best = bestWaiting()) {
      int core = coreFor(best.rank());
      if (core == NONE) {
        return;
      }
      for (int i = 0; i < size && running[core] != NONE; i++) {
        if (views[i].core == core) {
          stop(views[i]);
        }
      }
      best.core = core;
      occupy(core, best.job, best.rank());
      if (running.length == 1) {
        return;
      }
    }
  }

  private @Nullable JobView bestWaiting() {
    JobView best = null;
    for (int i = 0; i < size; i++) {
      JobView view = views[i];
      if (!view.isRunning() && !view.isHeld() && (best == null || view.rank() < best.rank())) {
        best = view;
      }
    }
    return best;
  }
}
