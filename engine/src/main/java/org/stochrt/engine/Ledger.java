package org.stochrt.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.stochrt.api.Result;
import org.stochrt.api.Task;

/** What has been found so far, task by task. */
final class Ledger {
  private final Map<Task, List<Finding>> findings = new HashMap<>();
  private final Map<Task, Map<String, Skip>> skipped = new HashMap<>();
  private final Map<String, PluginException> faults = new LinkedHashMap<>();

  /** Adds a result. If the method has answered before, the better of the two stays. */
  void add(Task task, Method method, Result result) {
    List<Finding> own = findings.computeIfAbsent(task, key -> new ArrayList<>());
    own.add(Finding.of(method.label(), result));
    own.sort(Finding.BY_TRUST);
    Set<String> seen = new HashSet<>();
    own.removeIf(finding -> !seen.add(finding.label() + finding.result().question()));
    skips(task).remove(method.label());
  }

  void skip(Task task, Method method, String reason) {
    skips(task).put(method.label(), new Skip(method.analyzer().name(), method.label(), reason));
  }

  /** Notes a refusal, unless the method has already answered with less work. */
  void skipUnlessAnswered(Task task, Method method, String reason) {
    if (findings(task).stream().noneMatch(finding -> finding.label().equals(method.label()))) {
      skip(task, method, reason);
    }
  }

  void fault(PluginException fault) {
    faults.putIfAbsent(fault.toString(), fault);
  }

  List<Finding> findings(Task task) {
    return List.copyOf(findings.getOrDefault(task, List.of()));
  }

  List<Skip> skipped(Task task) {
    return List.copyOf(skips(task).values());
  }

  List<PluginException> faults() {
    return List.copyOf(faults.values());
  }

  private Map<String, Skip> skips(Task task) {
    return skipped.computeIfAbsent(task, key -> new TreeMap<>());
  }
}
