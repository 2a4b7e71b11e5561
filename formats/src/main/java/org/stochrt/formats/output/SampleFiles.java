package org.stochrt.formats.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.Place;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.text.Numbers;

/** Moves the samples of recorded tasks out of a task-set file, and into files beside it. */
public final class SampleFiles {
  private final Path target;
  private final OutputFiles outputs;
  private final Set<String> taken = new HashSet<>();

  private SampleFiles(Path target, OutputFiles outputs) {
    this.target = target;
    this.outputs = outputs;
  }

  /** Writes the files for a task set that goes to a target, and returns a set that names them. */
  public static TaskSetSpec beside(Path target, TaskSetSpec set, OutputFiles outputs) {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      return set;
    }
    var files = new SampleFiles(target, outputs);
    return set.toBuilder().tasks(set.tasks().stream().map(files::moved).toList()).build();
  }

  private TaskSpec moved(TaskSpec task) {
    TaskSpec.Builder moved = task.toBuilder();
    if (task.hasPeriod()) {
      write(task, "period", task.period()).ifPresent(moved::period);
    }
    task.steps()
        .ifPresentOrElse(
            steps ->
                moved.steps(
                    steps.map(
                        step ->
                            step.map(
                                time ->
                                    write(task, step.kind().toString(), time)
                                        .map(DistributionSpec.class::cast)
                                        .orElse(time)))),
            () -> write(task, "execution", task.execution()).ifPresent(moved::execution));
    task.jitter().flatMap(delay -> write(task, "jitter", delay)).ifPresent(moved::jitter);
    task.observed().flatMap(times -> write(task, "observed", times)).ifPresent(moved::observed);
    return moved.build();
  }

  private Optional<DistributionSpec.Samples> write(
      TaskSpec task, String kind, DistributionSpec time) {
    // Samples that were typed into a file have a place there, and stay.
    if (!(time instanceof DistributionSpec.Samples samples)
        || !samples.isMeasured()
        || !samples.sources().isEmpty()
        || !task.place().equals(Place.NOWHERE)) {
      return Optional.empty();
    }
    List<DistributionSpec.Samples> runs = new ArrayList<>();
    for (Trace run : samples.trace().runs()) {
      Path file = free(task.name() + "-" + kind);
      outputs.claim(file);
      outputs.writeOrRefuse(
          file,
          out -> {
            out.write(kind + samples.unit().map(unit -> "_" + unit).orElse("") + "\n");
            for (int i = 0; i < run.length(); i++) {
              out.write(Numbers.format(run.at(i)) + "\n");
            }
          });
      runs.add(DistributionSpec.samples(run, samples.unit().orElse(null), TraceFile.of(file)));
    }
    DistributionSpec.Samples all = DistributionSpec.runs(runs).withDependence(samples.dependence());
    return Optional.of(samples.max().map(all::withMax).orElse(all));
  }

  /** Returns a name that is safe on any file system, and that no other trace of the set has. */
  private Path free(String label) {
    String stem = String.valueOf(target.getFileName()).replaceFirst("\\.[^.]*$", "");
    String wanted = stem + "-" + label.replaceAll("[^\\w-]", "_");
    String name = wanted;
    for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
      name = wanted + "-" + copy;
    }
    return target.resolveSibling(name + ".csv");
  }
}
