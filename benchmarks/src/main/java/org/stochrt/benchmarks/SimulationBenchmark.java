package org.stochrt.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;

/** Simulated jobs per microsecond on the paper's set, by policy and by threads. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class SimulationBenchmark extends WarmRun {
  private static final int JOBS = 20_000_000;

  private final Stochrt engine = Stochrt.create();
  private final TaskSetSpec paper = Workloads.read(Workloads.paper(5));

  @Param({"fixed-priority", "edf", "fifo", "least-laxity", "round-robin", "shortest-remaining"})
  public String policy = "";

  @Param({"1", "2"})
  public int threads;

  @Benchmark
  @OperationsPerInvocation(JOBS)
  public Analysis jobs() {
    return engine.analyze(
        paper.toBuilder().policy(Selection.parse(policy)).build(),
        Settings.DEFAULT.withAnalyzers("simulation:jobs=" + JOBS).withThreads(threads));
  }
}
