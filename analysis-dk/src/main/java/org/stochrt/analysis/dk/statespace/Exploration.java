package org.stochrt.analysis.dk.statespace;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Memory;
import org.stochrt.model.Work;

/** Finds the states that a subsystem can reach from an empty start, breadth first. */
final class Exploration implements Transitions.Observer {

  private static final int CACHED_STATES = 1 << 18;

  /** What solving a chain takes for each of its states. */
  private static final int SOLVED_BYTES = 56;

  private final Subsystem system;
  private final Transitions transitions;
  private final Memory memory;
  private final StateTable table;
  private final SparseChain chain;

  private final Work work;

  /** The states that serve as a clock. */
  private final BitSet ticks = new BitSet();

  /** Starts a chain that is cut where a job is more than {@code maxLateness} late. */
  Exploration(Subsystem system, long maxLateness, Work work) {
    this.system = system;
    this.work = work;
    memory = new Memory(work.left());
    table = new StateTable(memory);
    chain = new SparseChain(memory);
    transitions = new Transitions(system, maxLateness, work);
    var unused = transitions.write(table);
  }

  /** Goes on until no state is new, and returns true, or until there are too many. */
  boolean explore(long mostStates) {

    while (chain.states < table.size() && table.size() <= mostStates) {
      ticks.set(chain.states, transitions.from(table, chain.states, this));
      chain.endState();
    }
    return table.size() <= mostStates;
  }

  @Override
  public void reached(double probability) {
    work.charge(
        ExactCost.STEP.once() + (table.size() > CACHED_STATES ? ExactCost.CACHE_MISS.once() : 0));
    chain.add(transitions.write(table), probability);
  }

  /** Returns the number of states found. */
  int states() {
    return table.size();
  }

  /** Solves the explored chain, and runs each state once more to see how its jobs end. */
  Map<Task, Result> results(List<Task> wanted, boolean withCurves) {
    memory.claim((double) SOLVED_BYTES * chain.states);
    var stationary = new Stationary(chain, work);
    double[] visits = stationary.solve(ticks);
    var outcomes = new JobOutcomes(system, wanted, withCurves);
    for (int id = 0; id < visits.length; id++) {
      if (stationary.isRecurrent(id)) {
        outcomes.weigh(visits[id]);
        var unused = transitions.from(table, id, outcomes);
      }
    }
    return outcomes.results(states());
  }
}
