package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.paper;
import static org.stochrt.simulator.Sets.policy;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Request;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Discrete;

class WorkLimitsTest {
  private final ExtremeValues evt = new ExtremeValues();
  private final Simulation simulation = new Simulation();

  /** Two jobs of equal laxity take turns at every tick, some 800,000 times in a period. */
  private static TaskSet thrashing() {
    Scheduler laxity = policy("least-laxity");
    return under(laxity, task(1_000_000, 400_000), task(1_000_000, 400_000))
        .options(Options.parse(laxity, Map.of("quantum", "1")))
        .build();
  }

  @Test
  void evtDeclinesAFitBeyondTheBudgetUnlessTheJobsAreStated() {
    TaskSet set = fixedPriority(paper(3, OnMiss.ABORT));
    Task task = set.tasks().get(2);
    Offer automatic = evt.offer(request(evt, set, "").budget(1e7).build(), task);
    assertThat(automatic.refusal().orElseThrow()).contains("more work than is allowed");
    assertThat(automatic.isRefinable()).isTrue();
    assertThat(evt.offer(request(evt, set, "jobs=1e5").budget(1e7).build(), task).refusal())
        .isEmpty();
  }

  @Test
  void evtStopsACostlyScheduleAtTheBudget() {
    Request request = request(evt, thrashing(), "").budget(1e7).build();
    Task task = request.tasks().get(0);
    double spent =
        Work.measure(
            () ->
                assertThat(evt.analyze(request).refusal(task).orElseThrow())
                    .contains("too much work", "state 'jobs'"));
    assertThat(spent).isBetween(0.9e7, 1e7);
  }

  @Test
  void aRunOfAStatedLengthIsGivenUpFarBeyondItsForecast() {
    Request request = request(simulation, thrashing(), "jobs=100").budget(1e6).build();
    assertThat(simulation.analyze(request).refusal(request.tasks().get(0)).orElseThrow())
        .contains("too much work");
  }

  @Test
  void aTracedScheduleEndsWhenItsPendingJobsFillTheMemory() {
    var set = fixedPriority(task(1, 1000).onMiss(OnMiss.CONTINUE));
    assertThatThrownBy(() -> traceForEver(set))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("pending at once");
  }

  @Test
  void aTracedScheduleEndsWithItsClock() {
    var set = fixedPriority(Task.builder("slow", Discrete.of(1L << 50), Discrete.of(1)));
    assertThatThrownBy(() -> traceForEver(set))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too long for the clock");
  }

  private void traceForEver(TaskSet set) {
    simulation.trace(
        request(simulation, set, "").build(),
        new ScheduleTracer.Listener() {
          @Override
          public boolean proceed(long time) {
            return true;
          }

          @Override
          public void released(
              Task task, long job, long nominal, long release, long deadline, long execution) {}

          @Override
          public void ran(Task task, long job, int core, long from, long to) {}

          @Override
          public void ended(Task task, long job, long time, boolean aborted) {}
        });
  }
}
