package org.stochrt.formats.yaml;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.stochrt.api.Feature;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.tree.JsonTree;
import org.stochrt.formats.tree.Node;
import org.stochrt.formats.tree.YamlTree;

/** The task-set file of stochrt. */
public final class YamlFormat implements Format {
  private static final Pattern TASKS = Pattern.compile("(?i)tasks[\"']?\\h*+:");
  private static final Pattern ANY_KEY =
      Pattern.compile("(?m)^[-{ ]*+[\"']?[\\w-]++[\"']?:(?:\\s|$)|\\A\\s*+[\\[{]");
  private static final Pattern JSON = Pattern.compile("\\s*+(?:/[/*]|\\{\\s*+[\"/])");

  /** Creates the format. */
  public YamlFormat() {}

  @Override
  public String name() {
    return "yaml";
  }

  @Override
  public String description() {
    return "stochrt's task-set file, in YAML or JSON";
  }

  @Override
  public Match recognise(Source source) {
    if (TASKS.matcher(source.text()).find()) {
      return Match.LIKELY;
    }
    return ANY_KEY.matcher(source.text()).find() ? Match.POSSIBLE : Match.NO;
  }

  @Override
  public TaskSetSpec read(Source source) {
    return TaskSetReader.read(tree(source), source);
  }

  /** JSON has a parser of its own, because the one for YAML refuses tabs and C comments. */
  private static Node tree(Source source) {
    if (!JSON.matcher(source.text()).lookingAt()) {
      return YamlTree.parse(source);
    }
    try {
      return JsonTree.parse(source.path(), source.text());
    } catch (InputException asJson) {
      try {
        return YamlTree.parse(source);
      } catch (InputException asYaml) {
        throw asJson;
      }
    }
  }

  @Override
  public boolean canWrite() {
    return true;
  }

  @Override
  public String write(TaskSetSpec taskSet, Optional<Path> folder, Consumer<String> warnings) {
    return TaskSetWriter.write(taskSet, folder);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(
        Feature.MARKOV_TIMES,
        Feature.LOCKS,
        Feature.SEQUENTIAL,
        Feature.TRIGGERS,
        Feature.STEPS,
        Feature.DROPPED_RELEASES,
        Feature.RESERVATIONS,
        Feature.CHAINS,
        Feature.DATA_AGE,
        Feature.PROCESSORS,
        Feature.BURSTS,
        Feature.PARAMETERS,
        Feature.OBSERVATIONS);
  }
}
