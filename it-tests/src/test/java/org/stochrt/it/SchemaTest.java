package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Option;
import org.stochrt.api.Scheduler;
import org.stochrt.engine.Extensions;

/** The JSON Schema of the task-set file agrees with the reader. */
class SchemaTest {
  private static JsonNode tree;
  private static Schema schema;

  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    tree = new ObjectMapper().readTree(Run.ROOT.resolve("schema/task-set.schema.json").toFile());
    schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(tree);
  }

  private static List<String> complaints(String yaml) {
    return schema.validate(yaml, InputFormat.YAML).stream().map(Object::toString).toList();
  }

  private static List<String> keys(String pointer) {
    List<String> keys = new ArrayList<>();
    tree.at(pointer + "/properties").fieldNames().forEachRemaining(keys::add);
    return keys;
  }

  /** Takes a whole file, the keys of its one task, or that task's execution time. */
  private static String file(String part) {
    return part.contains("tasks:")
        ? "{" + part + "}"
        : file(
            "tasks: [{"
                + (part.contains("execution:") ? part : "period: 9, execution: " + part)
                + "}]");
  }

  private Run read(String text) {
    Run.write(folder, "times.csv", "5,1\n7,1\n");
    return Run.of("convert --from yaml", Run.write(folder, "set.yaml", text));
  }

  @Test
  void everyExampleIsValid() throws IOException {
    List<String> texts = new ArrayList<>();
    for (Path file : Javac.filesIn(Run.ROOT.resolve("examples"))) {
      if (file.toString().endsWith(".yaml")) {
        texts.add(Files.readString(file));
      }
    }
    for (Path page : Manual.pages()) {
      Manual.blocks(page).stream()
          .filter(block -> block.language().equals("yaml") && block.text().contains("tasks:"))
          .forEach(block -> texts.add(block.text()));
    }
    assertThat(texts)
        .hasSizeGreaterThan(15)
        .allSatisfy(text -> assertThat(complaints(text)).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"chain.yaml", "reserved.yaml", "measured/pipeline.yaml", "linux/robot.txt.gz"})
  void whatConvertWritesIsValid(String example) throws IOException {
    Path written = folder.resolve("written.yaml");
    Run.of("convert", Run.ROOT.resolve("examples/" + example), "--output", written);
    assertThat(complaints(Files.readString(written))).isEmpty();
  }

  /** The reader lists the keys that it knows when it meets one like none of them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''           | tasks: [{period: 9, execution: 1}], zzzzzz: 1",
        "chain        | tasks: [{period: 9, execution: 1}], chains: [{path: [t1], zzzzzz: 1}]",
        "doubt        | tasks: [{period: 9, execution: 1}], doubts: [{effect: tie, what: x, zzzzzz:"
            + " 1}]",
        "task         | period: 9, execution: 1, zzzzzz: 1",
        "section      | period: 9, execution: 1, critical: [{lock: a, length: 1, zzzzzz: 1}]",
        "reservation  | period: 9, execution: 1, reservation: {budget: 1, period: 2, zzzzzz: 1}",
        "burst        | period: 9, execution: 1, bursts: [{misses: 1, within: 2, zzzzzz: 1}]",
        "trace        | {samples: times.csv, zzzzzz: 1}",
        "histogram    | {histogram: times.csv, zzzzzz: 1}",
        "sum          | {sum: [1], zzzzzz: 1}",
        "part         | {mixture: [{probability: 1, time: 1, zzzzzz: 1}]}",
        "markov-chain | {markov: {states: [1], transitions: [[1]], zzzzzz: 1}}"
      })
  void itHasExactlyTheReadersKeys(String definition, String part) {
    String error = read(file(part)).err().replaceAll("\\s+", " ").strip();
    assertThat(error).contains("zzzzzz", "choose from ");
    assertThat(keys(definition.isEmpty() ? "" : "/definitions/" + definition))
        .containsExactlyInAnyOrder(error.replaceAll(".*choose from |\\.$", "").split(", ", -1));
    assertThat(complaints(file(part))).isNotEmpty();
  }

  @Test
  void itHasEveryBuiltInFamilyPolicyAndParameter() {
    Extensions installed = Extensions.installed();
    for (DistributionType family : installed.distributions()) {
      List<String> known = new ArrayList<>(List.of(family.name()));
      family.options().forEach(option -> known.add(option.name()));
      assertThat(keys("/definitions/" + family.name())).isEqualTo(known);
    }
    assertThat(tree.at("/properties/policy/examples"))
        .map(JsonNode::asText)
        .hasSameElementsAs(installed.schedulers().stream().map(Scheduler::name).toList());
    assertThat(keys("/definitions/task/properties/parameters"))
        .hasSameElementsAs(
            installed.schedulers().stream()
                .flatMap(policy -> policy.parameters().stream())
                .map(Option::name)
                .toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "unit: ms, tasks: [{period: 30Hz, execution: {250 µs: 0.5, 1.5ms: 0.5}, max-miss: 1e-6}]",
        "{uniform: [2, 5], step: 1}",
        "{normal: {mean: 3, sd: 0.5, min: 1, max: 6}}",
        "{exponential: 3}",
        "{sum: [1, {uniform: [2, 5]}]}",
        "{mixture: [{probability: 0.9, time: 1}, {probability: 0.1, time: {uniform: [2, 5]}}]}",
        "{markov: {states: [1, {2: 0.5, 3: 0.5}], transitions: [[0.9, 0.1], [0.5, 0.5]]}}",
        "{samples: [1, 2 x 30, 3], measured: false}",
        "{samples: [[1, 2], [3]], max: 4, dependence: none}",
        "{histogram: times.csv, max: 8, encoding: UTF-8, decimal-mark: point}"
      })
  void bothAccept(String part) {
    Run run = read(file(part));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(complaints(file(part))).isEmpty();
    assertThat(complaints(run.out())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tasks: []",
        "tasks: {period: 9, execution: 1}",
        "tasks: [{period: 9}]",
        "tasks: [{period: 9, execution: 1}], format: 2",
        "tasks: [{period: 9, execution: 1}], unit: hours",
        "tasks: [{period: 9, execution: 1}], cores: 0",
        "tasks: [{period: 9, execution: 1}], locking: spin",
        "tasks: [{period: 9, execution: 1}], chains: [{name: a}]",
        "tasks: [{period: 9, execution: 1}], chains: [{path: [t1], from: start}]",
        "period: 9, execution: 1, steps: [yield]",
        "tasks: [{period: 9, steps: [{run: 1, wait: 1}]}]",
        "period: 9, execution: 1, keep-last: 0",
        "period: 9, after: t1, execution: 1",
        "period: 9, execution: 1, max-miss: 2",
        "period: 9, execution: 1, max-miss: 1%",
        "period: 9, execution: 1, priority: 1.5",
        "period: 9, execution: 1, on-miss: drop",
        "period: 9, execution: 1, preemptible: maybe",
        "period: 9, execution: 1, deadline: {1: 1}",
        "period: 9, execution: 1, critical: [{lock: a}]",
        "period: 9, execution: 1, reservation: {budget: 1}",
        "period: 9, execution: 1, bursts: [{misses: 0, within: 2}]",
        "period: 9, execution: 1, observed: 3",
        "period: 9, execution: 1, unmodelled: a cache",
        "-1",
        "3 weeks",
        "[1, 2]",
        "{}",
        "{1: 0.5, two: 0.5}",
        "{1: 1.5}",
        "{sample: times.csv}",
        "{samples: times.csv, skip: -1}",
        "{samples: [1, 2], dependence: some}",
        "{normal: {mean: 3, deviation: 1}}",
        "{mixture: [{time: 1}]}",
        "{markov: {states: [1]}}"
      })
  void bothRefuse(String part) {
    assertThat(read(file(part)).status()).isEqualTo(2);
    assertThat(complaints(file(part))).isNotEmpty();
  }
}
