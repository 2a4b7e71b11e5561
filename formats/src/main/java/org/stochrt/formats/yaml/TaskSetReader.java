package org.stochrt.formats.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Locking;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.MissRate;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.MeasurementReader;
import org.stochrt.formats.tree.Node;

/** Reads the keys of a task-set file and of its tasks. */
final class TaskSetReader {
  /** The latest version of the file. */
  static final int VERSION = 1;

  static final List<String> TASK_KEYS =
      List.of(
          "name",
          "period",
          "execution",
          "steps",
          "jobs",
          "max-pending",
          "keep-last",
          "deadline",
          "offset",
          "jitter",
          "priority",
          "core",
          "clock",
          "frame",
          "on-miss",
          "preemptible",
          "max-miss",
          "max-worst-case-miss",
          "scale",
          "after",
          "sequential",
          "critical",
          "reservation",
          "bursts",
          "parameters",
          "observed",
          "unmodelled",
          "overstated");

  private TaskSetReader() {}

  static TaskSetSpec read(Node root, Source source) {
    var keys = new Keys(root, "the file");
    keys.read("format", TaskSetReader::checkVersion);
    keys.only(
        "format",
        "name",
        "unit",
        "resolution",
        "policy",
        "on-miss",
        "highest-priority",
        "cores",
        "locking",
        "processors",
        "tasks",
        "chains",
        "doubts");
    TaskSetSpec.Builder set = TaskSetSpec.builder().place(Place.of(source.path().toString()));
    Optional<Unit> unit = keys.parse("unit", Unit::parse);
    unit.ifPresent(set::unit);
    keys.read("name", set::name);
    keys.read("resolution", text -> set.resolution(Time.parse(text)));
    keys.read("policy", text -> set.policy(Selection.parse(text).at(keys.get("policy").place())));
    keys.read("on-miss", text -> set.onMiss(Words.onMiss(text)));
    keys.read(
        "highest-priority",
        text ->
            set.highestPriority(
                Words.choice(text, "highest-priority", List.of(HighestPriority.values()))));
    keys.read("cores", text -> set.cores((int) Numbers.whole(text, "'cores'", 1, 4096)));

    keys.read(
        "locking", text -> set.locking(Words.choice(text, "locking", List.of(Locking.values()))));
    keys.find("processors").map(ProcessorEntries::read).ifPresent(set::processors);
    set.chains(keys.items("chains").stream().map(CouplingReader::chain).toList());
    ReadOptions options = FileSource.optionsOf(source);
    var notes = new Notes();
    var measurements = new MeasurementReader(unit.map(options::withUnit).orElse(options), notes);
    List<Node> items = keys.get("tasks").items("'tasks'");
    Limits.TASKS.check(items.size(), keys.get("tasks").place());
    List<TaskSpec> tasks = new ArrayList<>();
    for (Node item : items) {
      List<Doubt> doubts = new ArrayList<>();
      var distributions = new DistributionReader(source, measurements, doubts::add);
      TaskSpec.Builder task =
          item.place().blame(() -> task(item, "t" + (tasks.size() + 1), distributions));
      doubts.forEach(task::doubt);
      tasks.add(task.build());
    }
    return notes.finish(set, DoubtEntries.attach(keys.items("doubts"), tasks));
  }

  private static void checkVersion(String text) {
    if (Numbers.whole(text, "'format'", 1, Integer.MAX_VALUE) > VERSION) {
      throw new InputException(
          "the file is in format " + text + ", and this program reads format " + VERSION,
          "use a later version of stochrt");
    }
  }

  private static TaskSpec.Builder task(
      Node node, String defaultName, DistributionReader distributions) {
    Keys keys = new Keys(node, "a task").only(TASK_KEYS.toArray(String[]::new));
    keys.refuseTogether("period", "after");
    keys.refuseTogether("execution", "steps", "jobs");
    ProcessorEntries.SET_BY_FRAME.forEach(key -> keys.refuseTogether("frame", key));
    if (Stream.of("steps", "jobs", "frame").allMatch(key -> keys.find(key).isEmpty())) {
      var unused = keys.get("execution");
    }
    TaskSpec.Builder task =
        TaskSpec.signalled(
                keys.parse("name", name -> name).orElse(defaultName),
                DistributionSpec.constant("0"))
            .place(node.place());
    set(keys, task, distributions);
    return task;
  }

  /** Sets the keys that are given. */
  static void set(Keys keys, TaskSpec.Builder task, DistributionReader distributions) {
    keys.find("period")
        .ifPresent(
            gaps -> task.after(List.of()).period(distributions.ofGaps().read(gaps, "'period'")));
    StepsReader.read(keys, distributions).ifPresent(task::steps);
    keys.find("execution")
        .ifPresent(time -> task.execution(distributions.read(time, "'execution'")));
    keys.find("after")
        .ifPresent(
            after ->
                task.after(
                    (after.is(Node.Kind.LIST) ? after.items("'after'") : List.of(after))
                        .stream().map(one -> one.text("'after'")).toList()));
    keys.read("scale", text -> task.scale(Numbers.decimal(text, "'scale'")));
    keys.read("deadline", text -> task.deadline(Time.parse(text)));
    keys.read("offset", text -> task.offset(Time.parse(text)));
    keys.find("jitter").ifPresent(delay -> task.jitter(distributions.read(delay, "'jitter'")));
    keys.read("priority", text -> task.priority(Numbers.whole(text, "'priority'")));
    keys.read("core", task::core);
    keys.read("clock", task::clock);
    keys.find("frame").map(ProcessorEntries::frame).ifPresent(task::frame);
    keys.read("on-miss", text -> task.onMiss(Words.onMiss(text)));
    keys.read("preemptible", text -> task.preemptible(Words.flag(text, "preemptible")));
    for (Question question : Question.values()) {
      String key = limitKey(question);
      keys.read(
          key,
          text ->
              MissRate.parse(text)
                  .filter(rate -> question == Question.LONG_RUN)
                  .ifPresentOrElse(
                      task::missRate,
                      () -> task.limit(question, Numbers.probability(text, "'" + key + "'"))));
    }
    keys.read("sequential", text -> task.sequential(Words.flag(text, "sequential")));
    keys.read(
        "max-pending",
        text -> task.maxPending((int) Numbers.whole(text, "'max-pending'", 1, Integer.MAX_VALUE)));
    keys.read(
        "keep-last",
        text -> task.keepLast((int) Numbers.whole(text, "'keep-last'", 1, Integer.MAX_VALUE)));
    keys.items("critical").forEach(item -> task.section(CouplingReader.section(item)));
    keys.items("bursts").forEach(item -> task.burst(CouplingReader.burst(item)));
    keys.find("reservation").ifPresent(server -> CouplingReader.reservation(server, task));
    keys.find("parameters")
        .map(values -> new Keys(values, "'parameters'"))
        .ifPresent(
            values ->
                values.names().forEach(key -> values.read(key, text -> task.parameter(key, text))));
    keys.find("observed")
        .ifPresent(responses -> task.observed(distributions.samples(responses, "'observed'")));
    clauses(keys, "unmodelled").forEach(task::unmodelled);
    clauses(keys, "overstated").forEach(task::overstated);
  }

  static List<String> clauses(Keys keys, String key) {
    return keys.items(key).stream().map(clause -> clause.text("'" + key + "'")).toList();
  }

  static String limitKey(Question question) {
    return question == Question.LONG_RUN ? "max-miss" : "max-worst-case-miss";
  }
}
