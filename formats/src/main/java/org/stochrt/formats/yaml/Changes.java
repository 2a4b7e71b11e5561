package org.stochrt.formats.yaml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.MeasurementReader;
import org.stochrt.formats.tree.YamlTree;

/** Sets keys of tasks as a task-set file would, whatever the format that they came from. */
public final class Changes {
  /** The value that takes a limit on pending jobs away. */
  public static final String NONE = "null";

  private static final Place PLACE = Place.of("--set");
  private static final Map<String, String> OTHER_NAMES =
      Map.of("executor", "core", "cpu", "core", "depth", "keep-last", "wcet", "execution");
  private static final Set<String> QUEUES = Set.of("max-pending", "keep-last");

  /** These only judge the jobs, so what was observed still holds. */
  private static final Set<String> JUDGING =
      Set.of("max-miss", "max-worst-case-miss", "bursts", "observed", "unmodelled", "overstated");

  private Changes() {}

  /** Returns the values that the options give a task. Its own win over those for all. */
  public static Map<String, String> of(ReadOptions options, String task) {
    Map<String, String> keys = new LinkedHashMap<>(options.changes().getOrDefault("*", Map.of()));
    options
        .changes()
        .forEach(
            (name, own) ->
                keys.putAll(Words.composed(name).equals(Words.composed(task)) ? own : Map.of()));
    return keys;
  }

  /**
   * Returns a task set with the changes. Of a recording, periods and queues say how it was read.
   */
  public static TaskSetSpec apply(TaskSetSpec set, ReadOptions said, boolean recorded) {
    ReadOptions options = set.unit().map(said::withUnit).orElse(said);
    for (Map.Entry<String, Time> period :
        recorded ? Set.<Map.Entry<String, Time>>of() : said.periods().entrySet()) {
      options = options.withChange(period.getKey(), "period", period.getValue().toString());
    }
    List<String> names = set.tasks().stream().map(TaskSpec::name).toList();
    for (String name : options.changes().keySet()) {
      if (!name.equals("*")
          && names.stream().map(Words::composed).noneMatch(Words.composed(name)::equals)) {
        throw InputException.unknown("task", name, names).at(PLACE);
      }
    }
    var notes = new Notes();
    var measurements = new MeasurementReader(options, notes);
    List<TaskSpec> tasks = new ArrayList<>();
    Set<String> changed = new TreeSet<>();
    for (TaskSpec task : set.tasks()) {
      TaskSpec now = task;
      for (Map.Entry<String, String> entry : of(options, task.name()).entrySet()) {
        String key = entry.getKey();
        if (task.frame().isPresent() && ProcessorEntries.SET_BY_FRAME.contains(key)) {
          if (options.changes().getOrDefault(task.name(), Map.of()).containsKey(key)) {
            throw new InputException(
                PLACE,
                task.name() + " is a CAN frame, which has no '" + key + "'",
                "set its 'frame'");
          }
          continue;
        }
        now = with(now, key, entry.getValue(), options, measurements);
        boolean judges =
            JUDGING.contains(key)
                || (key.equals("deadline")
                    && task.onMiss().orElse(set.onMiss()) == OnMiss.CONTINUE);
        if (!judges
            && !(recorded
                && QUEUES.contains(key)
                && task.hasPeriod()
                && task.maxPending().isEmpty()
                && task.keepLast().isEmpty())) {
          changed.add("'" + key + "'");
        }
      }
      tasks.add(now);
    }
    TaskSetSpec result = PLACE.blame(() -> notes.finish(set.toBuilder(), tasks));
    return changed.isEmpty() ? result : result.toBuilder().unobserved(Notes.list(changed)).build();
  }

  private static TaskSpec with(
      TaskSpec task,
      String key,
      String value,
      ReadOptions options,
      MeasurementReader measurements) {
    if (OTHER_NAMES.containsKey(key)) {
      throw new InputException(
          PLACE, "a task has no '" + key + "'", "set '" + OTHER_NAMES.get(key) + "' for that");
    }
    var source = new FileSource(Path.of("--set"), key + ": " + value, options);
    TaskSpec.Builder changed = task.toBuilder();
    try {
      Keys keys =
          new Keys(YamlTree.parse(source), "a task")
              .only(TaskSetReader.TASK_KEYS.toArray(String[]::new));
      if (keys.find(key).isEmpty() && QUEUES.contains(key)) {
        return changed.queuedWithoutLimit().build();
      }
      if (keys.find(key).isEmpty() || key.equals("name")) {
        throw new InputException(
            "this key cannot be removed or renamed", "edit the file that 'stochrt convert' writes");
      }
      TaskSetReader.set(
          keys, changed, new DistributionReader(source, measurements, changed::doubt));
      return changed.build();
    } catch (InputException e) {
      throw new InputException(PLACE, task.name() + "." + key + ": " + e.problem(), e.remedy());
    }
  }
}
