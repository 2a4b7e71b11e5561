package org.stochrt.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.CanFrame;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.TaskSetFiles;

/** Simulated jobs per microsecond on one thread, for sets with more than plain tasks. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class MachineBenchmark extends WarmRun {
  private static final int JOBS = 50_000_000;

  private final Stochrt engine = Stochrt.create();

  /** An example, or a vehicle of 10 ECUs, 2 buses and 300 tasks. */
  @Param({"chain", "steps", "vehicle"})
  public String example = "";

  private static TaskSetSpec vehicle() {
    List<ProcessorSpec> processors = new ArrayList<>();
    List<TaskSpec> tasks = new ArrayList<>();
    List<ChainSpec> chains = new ArrayList<>();
    List<Integer> periods = List.of(10, 20, 20, 50, 100, 100);
    for (int ecu = 0; ecu < 10; ecu++) {
      processors.add(ProcessorSpec.of("ecu" + ecu).withClock("own"));
      for (int i = 0; i < 24; i++) {
        int period = periods.get(i / 4);
        String name = "t" + ecu + "-" + i;
        tasks.add(
            TaskSpec.builder(
                    name,
                    DistributionSpec.constant(period + "ms"),
                    DistributionSpec.table(
                        Map.of(
                            Time.parse(20 * period + "us"),
                            0.9,
                            Time.parse(35 * period + "us"),
                            0.1)))
                .core("ecu" + ecu)
                .build());
        if (i % 4 == 0) {
          tasks.add(
              TaskSpec.triggered("f" + name, name, DistributionSpec.constant("0"))
                  .frame(new CanFrame(10L * i + ecu, 8, false))
                  .core("bus" + ecu % 2)
                  .build());
        }
      }
      chains.add(
          ChainSpec.of(
              "c" + ecu,
              List.of("t" + ecu + "-0", "ft" + ecu + "-0", "t" + (ecu + 1) % 10 + "-1")));
    }
    processors.add(ProcessorSpec.of("bus0").withBitRate(500_000));
    processors.add(ProcessorSpec.of("bus1").withBitRate(500_000));
    return TaskSetSpec.builder()
        .unit(Unit.MS)
        .processors(processors)
        .tasks(tasks)
        .chains(chains)
        .build();
  }

  @Benchmark
  @OperationsPerInvocation(JOBS)
  public Analysis jobs() {
    return engine.analyze(
        example.equals("vehicle")
            ? vehicle()
            : TaskSetFiles.read(Path.of("examples", example + ".yaml")),
        Settings.DEFAULT.withAnalyzers("simulation:jobs=" + JOBS).withThreads(1));
  }
}
