package org.stochrt.formats.amalthea;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.stochrt.formats.tree.Element;

/** Follows a job through its activities, and keeps the places at which it affects other tasks. */
final class Course {
  /**
   * An activity that concerns other tasks: a trigger, an event, a semaphore, or a place to yield.
   *
   * @param before the work up to it
   * @param certain whether every job gets there, and just once
   */
  record Effect(Element item, Amount before, boolean certain) {}

  final List<Effect> effects = new ArrayList<>();

  /** The runnables, in the order of their first calls. */
  final Set<Element> runnables = new LinkedHashSet<>();

  /**
   * The runnables that not every job runs, and they or the process if not every job reads and
   * writes.
   */
  final Set<Element> irregular = new HashSet<>();

  /** Whether any time is stated for it, if only one of 0. */
  boolean timed;

  /** The work of the whole job, once it is known. */
  Amount total = Amount.ZERO;

  /** What is done so far, in each of the containers that are open. */
  private final Deque<List<Flow>> open = new ArrayDeque<>();

  private int conditions;

  /** Enters a container, whose steps are added to the list as they are done. */
  void enter(List<Flow> steps) {
    open.addLast(steps);
  }

  void leave() {
    open.removeLast();
  }

  /** Follows activities that some jobs may skip or repeat. */
  Flow visit(boolean conditional, Supplier<Flow> activities) {
    conditions += conditional ? 1 : 0;
    Flow flow = activities.get();
    conditions -= conditional ? 1 : 0;
    return flow;
  }

  /** Returns whether every job gets to the present place, and just once. */
  boolean isCertain() {
    return conditions == 0
        && open.stream().flatMap(List::stream).allMatch(step -> step.stops().isEmpty());
  }

  void add(Element item) {
    Flow.Way way = Flow.sequence(open.stream().flatMap(List::stream).toList()).onward();
    if (way.probability() > 0) {
      effects.add(new Effect(item, way.time(), conditions == 0 && way.probability() == 1));
    }
  }

  /**
   * Returns whether an effect has one place in every job. A job that may terminate early is no
   * plain sum.
   */
  boolean isPlaced(Effect effect) {
    return effect.certain && total.startsWith(effect.before);
  }

  /** Returns whether no work follows an effect. */
  boolean endsWith(Effect effect) {
    return effect.before.parts().size() == total.parts().size()
        && effect.before.fixed().compareTo(total.fixed()) == 0;
  }
}
