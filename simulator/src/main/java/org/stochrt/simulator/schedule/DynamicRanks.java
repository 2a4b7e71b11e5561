package org.stochrt.simulator.schedule;

import org.stochrt.api.Ranking;
import org.stochrt.model.PolicyFault;

/** Asks a {@link Ranking.Dynamic} for ranks, ends turns, and finds when it next wants to decide. */
final class DynamicRanks {
  private final Ranking.Dynamic ranking;
  private final Loop loop;
  private final JobView view;
  private final long turn;
  private long backOfQueue;

  DynamicRanks(Loop loop, Ranking.Dynamic ranking) {
    this.ranking = ranking;
    this.loop = loop;
    view = new JobView(loop, ranking.reads());
    turn = PolicyFault.checkedTicks(ranking.turn(), "turn");
  }

  /** Puts a job at the back of the queue. */
  void admit(int job) {

    loop.jobs.position[job] = backOfQueue++;
  }

  long rank(int job) {
    return ranking.rank(view.of(job));
  }

  /** Returns whether a running job's turn ends now. */
  boolean endsTurn(int job) {
    return turn != Ranking.Dynamic.NEVER && intoTurn(job) == 0;
  }

  private long intoTurn(int job) {
    // A division takes as long as the rest of a decision.
    return turn == 1 ? 0 : view.workDone(job) % turn;
  }

  /** Returns the ticks to the next decision for a running job, while another waits. */
  long untilDecision(int job) {
    long asked = PolicyFault.checkedTicks(ranking.decideAfter(view.of(job)), "decideAfter");
    return turn == Ranking.Dynamic.NEVER ? asked : Math.min(asked, turn - intoTurn(job));
  }
}
