package org.stochrt.analysis.dk.diazkim;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.model.arithmetic.Mass;

/**
 * Carries a {@link JointMass} through later releases. Between two jobs with Markov times, each
 * combination of states takes the same {@link Walk}. Such a job adds the work of its state, and
 * then its chain takes a step.
 *
 * <p>A chain is carried only from the first of its jobs that counts to the last. Those follow each
 * other with no gap, since whether a task's jobs outrank a given one changes once at most.
 */
final class JointWalk {
  /** A job with Markov times, which adds its work only if it counts. */
  record Turn(long time, JointMass.Axis axis, boolean counts) {}

  /** Jobs with independent times, and then at most one with Markov times. */
  record Leg(List<Walk.Arrival> arrivals, Optional<Turn> turn) {}

  private final Timeline timeline;
  private final LevelWorkload workload;
  private final Grid grid;
  private final Demands demands;
  private final Walk walk;
  private final List<Optional<JointMass.Axis>> axes;

  JointWalk(Timeline timeline, Grid grid, Demands demands) {
    this.timeline = timeline;
    this.grid = grid;
    this.demands = demands;
    workload = timeline.workload();
    walk = new Walk(timeline, grid, demands);
    axes =
        IntStream.range(0, workload.tasks().size())
            .mapToObj(i -> workload.chain(i).map(chain -> new JointMass.Axis(i, chain)))
            .toList();
  }

  /** Returns no backlog, with the chains that feed it in their stationary states. */
  JointMass empty() {
    JointMass empty = JointMass.of(Mass.at(0));
    for (int task : workload.backlogTasks().toArray()) {
      if (axes.get(task).isPresent()) {
        empty = empty.with(axes.get(task).orElseThrow(), grid);
      }
    }
    return empty;
  }

  /** Returns the releases that join the backlog, from one instant and before another. */
  List<Leg> backlogRoute(int from, int to) {
    return backlogRoute(from, to, instant -> true);
  }

  /** Returns the same, where only some instants can begin a busy period that matters. */
  List<Leg> backlogRoute(int from, int to, LongPredicate binding) {
    return route(
        from, to, (task, time) -> workload.isInBacklog(task), (task, time) -> false, binding);
  }

  /** Returns the releases that outrank a job, from one instant and before another. */
  List<Leg> outranking(long from, long to, Timeline.Subject job) {
    return route(
        from,
        to,
        (task, time) -> workload.outranks(task, time, job.task(), job.release()),
        (task, time) -> workload.isInBacklog(task) && task != job.task(),
        instant -> true);
  }

  /** Lists the jobs that count, and those that do not but show that their chain has ended. */
  private List<Leg> route(
      long from, long to, Walk.Filter counts, Walk.Filter ends, LongPredicate binding) {
    Walk.Filter independent = (task, time) -> axes.get(task).isEmpty() && counts.keeps(task, time);
    List<Leg> legs = new ArrayList<>();
    long next = from;
    for (long k = from; k < to && workload.isModulated(); k++) {
      long time = timeline.time(k);
      grid.work().charge(ExactCost.LOOK.times(timeline.released(k).length));
      for (int task : timeline.released(k)) {
        if (axes.get(task).isPresent() && (counts.keeps(task, time) || ends.keeps(task, time))) {
          var turn = new Turn(time, axes.get(task).orElseThrow(), counts.keeps(task, time));
          legs.add(new Leg(walk.arrivals(next, k + 1, independent, binding), Optional.of(turn)));
          next = k + 1;
        }
      }
    }
    legs.add(new Leg(walk.arrivals(next, to, independent, binding), Optional.empty()));
    return legs;
  }

  /** Returns when the processor falls idle after a route. It waits for each job if it is early. */
  JointMass backlog(JointMass idleAt, List<Leg> route) {
    return along(idleAt, route, walk::backlog, (ends, time) -> ends.atLeast(grid.cell(time)));
  }

  /** Returns when a job ends that a route preempts, less the part that ends before its last job. */
  JointMass preempt(JointMass finishAt, List<Leg> route, Consumer<Mass> finished) {
    return along(
        finishAt,
        route,
        (ends, arrivals) -> walk.preempt(ends, arrivals, finished),
        (ends, time) -> walk.unfinished(ends, time, finished));
  }

  /** Hands over the mass that has ended by a time, and returns the rest. */
  JointMass unfinished(JointMass finishAt, long time, Consumer<Mass> finished) {
    return finishAt.map(part -> walk.unfinished(part, time, finished));
  }

  private JointMass along(
      JointMass start,
      List<Leg> route,
      BiFunction<Mass, List<Walk.Arrival>, Mass> through,
      Walk.Boundary boundary) {
    JointMass ends = start;
    for (Leg leg : route) {
      ends = ends.map(part -> through.apply(part, leg.arrivals()));
      if (leg.turn().isPresent() && !ends.isEmpty()) {
        ends = take(ends, leg.turn().orElseThrow(), boundary);
      }
    }
    return ends;
  }

  private JointMass take(JointMass ends, Turn turn, Walk.Boundary boundary) {
    JointMass.Axis axis = turn.axis();
    if (!turn.counts()) {
      return ends.without(axis, grid);
    }
    return ends.map(part -> boundary.at(part, turn.time()))
        .with(axis, grid)
        .map(axis, (part, state) -> grid.convolve(part, demands.inState(axis.task(), state)))
        .stepped(axis, grid);
  }

  /** Returns when a job of positive length ends if nothing more arrives. */
  JointMass withOwnWork(JointMass ahead, Timeline.Subject job) {
    int task = job.task();
    JointMass start = ahead.map(part -> part.atLeast(grid.cell(job.release())));
    JointMass.ByState add = (part, state) -> grid.convolve(part, demands.positive(task, state));
    if (axes.get(task).isEmpty()) {
      return start.map(part -> add.apply(part, 0));
    }
    JointMass.Axis axis = axes.get(task).orElseThrow();
    JointMass ends = start.with(axis, grid).map(axis, add);
    return workload.outranks(task, job.release() + workload.period(task), task, job.release())
        ? ends.stepped(axis, grid)
        : ends.without(axis, grid);
  }

  /** Returns the work of some arrivals. */
  Mass total(List<Walk.Arrival> arrivals) {
    return demands.total(arrivals);
  }

  /** Returns where the chains go along a route, with all the mass at 0. */
  JointMass states(JointMass start, List<Leg> route) {
    JointMass states = start;
    for (Leg leg : route) {
      if (leg.turn().isPresent()) {
        states = states.stepped(leg.turn().orElseThrow().axis(), grid);
      }
    }
    return states;
  }

  /** Returns the backlog from which on the processor cannot idle on a route of this many cells. */
  long longestIdle(List<Leg> route, long length) {
    long idle = 0;
    long leastWork = 0;
    for (Leg leg : route) {
      if (!leg.arrivals().isEmpty()) {
        idle = Math.max(idle, walk.edge(leg.arrivals()) + 1 - leastWork);
        leastWork += leg.arrivals().stream().mapToLong(arrival -> arrival.jobs().least()).sum();
      }
      if (leg.turn().isPresent()) {
        Turn turn = leg.turn().orElseThrow();
        idle = Math.max(idle, grid.cellBy(turn.time()) + 1 - leastWork);
        leastWork +=
            IntStream.range(0, turn.axis().chain().size())
                .mapToLong(state -> demands.inState(turn.axis().task(), state).first())
                .min()
                .orElseThrow();
      }
    }
    return Math.max(idle, length - leastWork);
  }
}
