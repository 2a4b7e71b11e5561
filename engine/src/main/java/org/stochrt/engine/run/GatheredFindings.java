package org.stochrt.engine.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.stochrt.api.Objective;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.engine.Finding;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Skip;
import org.stochrt.engine.load.Method;

/**
 * The results, refusals and faults that the analyzers have given so far. Tasks are known by name,
 * so that a model of a task can answer for it.
 */
public final class GatheredFindings {
  /** Each question's most trustworthy result first, then the narrowest, and replays last. */
  public static final Comparator<Finding> BY_TRUST =
      Comparator.comparing(
          Finding::result,
          Comparator.comparing(Result::isReplay)
              .thenComparing(Result::question)
              .thenComparing(Result::guarantee)
              .thenComparingDouble(result -> result.high() - result.low())
              .thenComparing(result -> result.exceedance().isEmpty()));

  private final Map<String, List<Finding>> findings = new HashMap<>();
  private final Map<String, Map<String, Skip>> skipped = new HashMap<>();
  private final Map<String, PluginException> faults = new LinkedHashMap<>();

  private final Map<Objective, GatheredFindings> objectives = new HashMap<>();

  /** Returns what was found about an objective, under the task that it belongs to. */
  public GatheredFindings of(Objective objective) {
    return objectives.computeIfAbsent(objective, key -> new GatheredFindings());
  }

  /** Adds a result. If the method has answered before, the better of the two stays. */
  public void add(Task task, Method method, Result result) {
    add(task, Finding.of(method.label(), result));
  }

  public void add(Task task, Finding added) {
    List<Finding> own = findings.computeIfAbsent(task.name(), key -> new ArrayList<>());
    own.add(added);
    own.sort(BY_TRUST);
    Set<String> seen = new HashSet<>();
    own.removeIf(finding -> !seen.add(finding.label() + finding.result().question()));
    skips(task).remove(added.label());
  }

  public void skip(Task task, Method method, String reason) {
    skips(task).put(method.label(), new Skip(method.analyzer().name(), method.label(), reason));
  }

  /** Notes a refusal, unless the method has already answered with less work. */
  public void skipUnlessAnswered(Task task, Method method, String reason) {
    if (findings(task).stream().noneMatch(finding -> finding.label().equals(method.label()))) {
      skip(task, method, reason);
    }
  }

  public void fault(PluginException fault) {
    faults.putIfAbsent(fault.toString(), fault);
  }

  public List<Finding> findings(Task task) {
    return List.copyOf(findings.getOrDefault(task.name(), List.of()));
  }

  public List<Skip> skipped(Task task) {
    return List.copyOf(skips(task).values());
  }

  public List<PluginException> faults() {
    return List.copyOf(faults.values());
  }

  private Map<String, Skip> skips(Task task) {
    return skipped.computeIfAbsent(task.name(), key -> new TreeMap<>());
  }
}
