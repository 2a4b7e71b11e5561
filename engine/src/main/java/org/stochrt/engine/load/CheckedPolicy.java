package org.stochrt.engine.load;

import java.util.List;
import org.stochrt.api.Option;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;

/** A policy whose ranking is checked as it is made, and then handed on as it is, at full speed. */
record CheckedPolicy(Scheduler policy) implements Scheduler {

  private static final String BUILT_IN = "org.stochrt.model.policy";

  @Override
  public String name() {
    return policy.name();
  }

  @Override
  public String description() {
    return policy.description();
  }

  @Override
  public List<Option<?>> options() {
    return PluginFaults.guard(policy, policy::options);
  }

  @Override
  public List<Option<?>> parameters() {
    return PluginFaults.guard(policy, policy::parameters);
  }

  @Override
  public boolean usesExactTime() {
    return PluginFaults.guard(policy, policy::usesExactTime);
  }

  @Override
  public Ranking ranking(Context context) {
    Ranking ranking = PluginFaults.guard(policy, () -> policy.ranking(context));
    if (ranking instanceof Ranking.PerTask perTask) {
      for (Task task : context.tasks()) {
        double rank = PluginFaults.guard(policy, () -> perTask.rank(task));
        if (rank != PluginFaults.guard(policy, () -> perTask.rank(task))) {
          throw PluginFaults.broke(
              policy, "the rank of " + task + " is NaN, or changes from call to call");
        }
      }
    }
    // The probe takes milliseconds, which a sweep cannot spare for policies that tests have held.
    if (!policy.getClass().getPackageName().equals(BUILT_IN)
        && !PluginFaults.guard(policy, () -> RankingProbe.isPure(ranking, context.tasks()))) {
      throw PluginFaults.broke(
          policy,
          "it answers differently when shown the same jobs again; draw no random numbers, and keep"
              + " any memory in the state of a Ranking.Stateful");
    }
    // Analyzers count time from different origins, so each would see another policy.
    if (ranking instanceof Ranking.PerJob perJob
        && !PluginFaults.guard(policy, () -> perJob.ordersLike(perJob, context.tasks()))) {
      throw PluginFaults.broke(
          policy,
          "the order of two jobs changes when all times move by the same amount; let only"
              + " differences of time decide it, or use Ranking.Dynamic");
    }
    return ranking;
  }
}
