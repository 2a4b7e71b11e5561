package org.stochrt.formats.imported;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.stochrt.formats.notes.Notes;

/**
 * The cores on which a task may run.
 *
 * @param load its utilization, roughly
 */
public record Affinity(String task, List<String> cores, double load) {
  /** Returns whether all tasks share the same cores, of which there are several. */
  public static boolean isGlobal(List<Affinity> tasks) {
    return tasks.stream().map(task -> Set.copyOf(task.cores)).distinct().count() == 1
        && tasks.get(0).cores.size() > 1;
  }

  /** Gives each task one core. One that has a choice goes where the load is least so far. */
  public static Map<String, String> pin(List<Affinity> tasks, Notes notes) {
    Map<String, Double> loads = new HashMap<>();
    Map<String, String> pinned = new HashMap<>();
    Comparator<String> byLoad = Comparator.comparingDouble(core -> loads.getOrDefault(core, 0.0));
    for (Affinity task :
        tasks.stream().sorted(Comparator.comparing(each -> each.cores.size() > 1)).toList()) {
      String core = Collections.min(task.cores, byLoad);
      loads.merge(core, task.load, Double::sum);
      pinned.put(task.task, core);
      notes.runsOn(task.task, task.cores);
      if (task.cores.size() > 1) {
        notes.onCore(
            task.task, EITHER, "migration is not modelled, so one core each is chosen for %s");
      }
    }
    return pinned;
  }
}
