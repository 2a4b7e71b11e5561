package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import org.stochrt.api.Ranking;
import org.stochrt.model.PolicyFault;

/** Asks a {@link Ranking.Dynamic} for ranks, ends turns, and finds when it next wants to decide. */
final class DynamicRanks {
  private final Ranking.Dynamic ranking;
  private final Machine machine;
  private final JobView view;
  private final long turn;
  private long backOfQueue;

  DynamicRanks(Machine machine, Ranking.Dynamic ranking) {
    this.ranking = ranking;
    this.machine = machine;
    view = new JobView(machine, ranking.reads());
    turn = PolicyFault.checkedTicks(ranking.turn(), "turn");
  }

  /** Puts a job at the back of the queue. */
  void admit(int job) {

    machine.jobs.position[job] = backOfQueue++;
  }

  long rank(int job) {
    return ranking.rank(view.of(job));
  }

  /** Sends the running jobs whose turn ends now to the back of the queue, in their old order. */
  void endTurns(int[] running) {
    long oldBack = backOfQueue;
    while (turn != Ranking.Dynamic.NEVER) {
      int front = NONE;
      long least = oldBack;
      for (int job : running) {
        if (job != NONE && machine.jobs.position[job] < least && endsTurn(job)) {
          front = job;
          least = machine.jobs.position[job];
        }
      }
      if (front == NONE) {
        return;
      }
      machine.jobs.position[front] = backOfQueue++;
    }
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

  /** Returns the ticks to the next decision, given whether any job waits. */
  long untilDecision(int[] running, boolean contended) {
    long ticks = Ranking.Dynamic.NEVER;
    // With no job waiting, a decision changes nothing but the order in which turns end.

    boolean turns = turn != Ranking.Dynamic.NEVER && running.length > 1;
    for (int job : running) {
      if (job != NONE && (contended || turns)) {
        ticks = Math.min(ticks, contended ? untilDecision(job) : turn - intoTurn(job));
      }
    }
    return ticks;
  }
}
