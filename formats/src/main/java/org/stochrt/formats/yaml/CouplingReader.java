package org.stochrt.formats.yaml;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToIntFunction;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.MissRate;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/** Reads the keys by which tasks depend on each other: locks, reservations, bursts and chains. */
final class CouplingReader {
  private CouplingReader() {}

  static TaskSpec.Section section(Node node) {
    Keys keys = new Keys(node, "a critical section").only("lock", "start", "length");
    return new TaskSpec.Section(
        keys.get("lock").text("'lock'"),
        keys.parse("start", Time::parse).orElse(Time.parse("0")),
        keys.get("length").parse("'length'", Time::parse),
        node.place());
  }

  static void reservation(Node node, TaskSpec.Builder task) {
    Keys keys = new Keys(node, "'reservation'").only("budget", "period");
    task.reservation(
        keys.get("budget").parse("'budget'", Time::parse),
        keys.get("period").parse("'period'", Time::parse));
  }

  static Burst burst(Node node) {
    Keys keys = new Keys(node, "a burst").only("misses", "within", "max");
    ToIntFunction<String> count =
        key ->
            keys.get(key)
                .parse(
                    "'" + key + "'",
                    text -> (int) Numbers.whole(text, "'" + key + "'", 1, Integer.MAX_VALUE));
    OptionalDouble limit =
        keys.parse("max", text -> Numbers.probability(text, "'max'")).stream()
            .mapToDouble(p -> p)
            .findAny();
    return node.place()
        .blame(() -> new Burst(count.applyAsInt("misses"), count.applyAsInt("within"), limit));
  }

  static ChainSpec chain(Node node) {
    Keys keys =
        new Keys(node, "a chain")
            .only(
                "name",
                "path",
                "from",
                "measure",
                "communication",
                "deadline",
                "max-miss",
                "unmodelled",
                "overstated");
    List<String> path =
        keys.get("path").items("'path'").stream()
            .map(task -> task.text("a task of 'path'"))
            .toList();
    ChainSpec chain =
        node.place()
            .blame(
                () ->
                    ChainSpec.of(
                        keys.parse("name", name -> name).orElse(String.join("-", path)), path));
    chain =
        keys.parse(
                "from",
                text -> Words.choice(text, "from", List.of(Chain.Start.RELEASE, Chain.Start.EVENT)))
            .map(chain::withStart)
            .orElse(chain);
    if (keys.parse("measure", text -> Words.choice(text, "measure", List.of("latency", "age")))
        .orElse("")
        .equals("age")) {
      if (chain.from() == Chain.Start.EVENT) {
        throw new InputException(
            keys.get("measure").place(),
            "the age of data counts from a release, and not from an event",
            "remove 'from' or 'measure'");
      }
      chain = chain.withStart(Chain.Start.AGE);
    }
    chain =
        keys.parse(
                "communication",
                text -> Words.choice(text, "communication", List.of(Chain.Communication.values())))
            .map(chain::withCommunication)
            .orElse(chain);
    chain = keys.parse("deadline", Time::parse).map(chain::withDeadline).orElse(chain);
    ChainSpec unlimited = chain;
    chain =
        keys.parse(
                "max-miss",
                text ->
                    MissRate.parse(text)
                        .map(unlimited::withMissRate)
                        .orElseGet(
                            () -> unlimited.withLimit(Numbers.probability(text, "'max-miss'"))))
            .orElse(chain);
    for (String clause : TaskSetReader.clauses(keys, "overstated")) {
      chain = chain.withDoubt(Doubt.of(OVERSTATES, clause, ""));
    }
    return chain
        .withUnmodelled(TaskSetReader.clauses(keys, "unmodelled"))
        .at(keys.get("path").place());
  }
}
