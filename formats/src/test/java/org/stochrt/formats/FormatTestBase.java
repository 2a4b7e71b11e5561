package org.stochrt.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Joiner;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.ticks.Quantizer;

/** Writes small files, and reads them as the program does. */
abstract class FormatTestBase {
  @TempDir Path folder;

  Path file(String name, byte[] content) {
    try {
      return Files.write(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  TaskSetSpec read(String text) {
    return TaskSetFiles.read(file("set.txt", text));
  }

  void assertRefused(String text, String... causes) {
    assertThatThrownBy(() -> ticks(read(text)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(causes);
  }

  static String fixture(String name) {
    try (InputStream in = FormatTestBase.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T extends Extension> T installed(Class<T> kind, String name) {
    return ServiceLoader.load(kind).stream()
        .map(ServiceLoader.Provider::get)
        .filter(extension -> extension.name().equals(name))
        .findFirst()
        .orElseThrow(() -> InputException.unknown("name", name, List.of()));
  }

  String write(String format, TaskSetSpec set) {
    return installed(Format.class, format).write(set, Optional.of(folder), warning -> {});
  }

  static Quantizer.Quantized ticks(TaskSetSpec set) {
    return new Quantizer(name -> installed(DistributionType.class, name))
        .quantize(
            set, installed(Scheduler.class, set.policy().name()), List.of(), Optional.empty());
  }

  /** Returns a task's execution time as its least value, mean and largest value, in the unit. */
  static double[] work(TaskSetSpec set, int task) {
    Quantizer.Quantized system = ticks(set);
    Distribution time = system.tasks().get(task).execution();
    return DoubleStream.of(time.min(), time.mean(), time.max())
        .map(system.cores().get(0).timebase()::toUnit)
        .toArray();
  }

  /** Returns all that an analysis sees of a task set, without the help of any writer. */
  static List<String> analysed(TaskSetSpec set) {
    Quantizer.Quantized system = ticks(set);
    List<String> facts =
        new ArrayList<>(
            List.of(set.policy() + " " + set.cores() + " " + system.cores().get(0).timebase()));
    for (Task task : system.tasks()) {
      facts.add(
          List.of(
                  task.name(),
                  shape(task.period()),
                  shape(task.execution()),
                  task.jitter().map(FormatTestBase::shape),
                  task.deadline(),
                  task.offset(),
                  task.priority(),
                  task.core(),
                  task.onMiss(),
                  task.preemptible(),
                  task.limit(Question.LONG_RUN),
                  task.limit(Question.WORST_CASE))
              .toString());
    }
    set.doubts()
        .forEach(
            doubt ->
                facts.add(
                    List.of(
                            doubt.effect(),
                            doubt.condition(),
                            doubt.isConfined(),
                            doubt.tasks(),
                            doubt.chains(),
                            doubt.toString())
                        .toString()));
    return facts;
  }

  private static List<Object> shape(Distribution time) {
    return List.of(
        time.min(),
        time.mean(),
        time.variance(),
        time.max(),
        time.trace().map(FormatTestBase::values));
  }

  /**
   * Returns the direction and condition of each doubt that mentions a cause, as in "phase if late".
   */
  static String effects(TaskSetSpec set, String cause) {
    return set.doubts().stream()
        .filter(doubt -> doubt.toString().contains(cause))
        .map(
            doubt ->
                doubt.effect()
                    + (doubt.condition() == Doubt.Condition.ALWAYS
                        ? ""
                        : " if " + doubt.condition()))
        .collect(Collectors.joining(", "));
  }

  static List<Double> values(Trace trace) {
    return IntStream.range(0, trace.length()).mapToObj(trace::at).toList();
  }

  static String time(DistributionSpec constant) {
    return ((DistributionSpec.Constant) constant).time().toString();
  }

  /** Returns the kinds and names of the steps of a task's first shape. */
  static String steps(TaskSetSpec set, int task) {
    return set.tasks()
        .get(task)
        .steps()
        .map(all -> Joiner.on(", ").join(all.shapes().get(0)))
        .orElse("run");
  }
}
