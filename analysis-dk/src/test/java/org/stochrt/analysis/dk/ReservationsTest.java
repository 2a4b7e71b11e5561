package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.stochrt.analysis.dk.Sets.assertExact;
import static org.stochrt.analysis.dk.Sets.continuing;
import static org.stochrt.analysis.dk.Sets.offer;
import static org.stochrt.analysis.dk.Sets.request;
import static org.stochrt.analysis.dk.Sets.result;
import static org.stochrt.analysis.dk.Sets.task;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.analysis.dk.diazkim.DiazKim;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Distribution;
import org.stochrt.api.Guarantee;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Reservation;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.policy.FixedPriority;

class ReservationsTest {
  private static final Analyzer ANALYZER = new DiazKim();

  private static Task.Builder reserved(Task.Builder task, long budget, long period) {
    return task.reservation(new Reservation(budget, period));
  }

  /** A period serves 2, so the work left walks by ±1 and is beyond k with (1/3)ᵏ⁻¹. */
  @Test
  void needsNoHyperPeriod() {
    var tasks =
        continuing(
            reserved(task(9973, 1, 1), 100, 9973),
            reserved(task(9967, 1, 1).jitter(Discrete.of(5)), 100, 9949),
            reserved(task(20, 1, .75, 3, .25).deadline(50), 1, 10));
    assertExact(result(ANALYZER, request(tasks)), Math.pow(3, -4));
  }

  /**
   * A period serves 10 / 3, so the work left walks by −4/3 or 2/3. It is above k steps of 2/3 with
   * chance ((√5 − 1) / 2)ᵏ⁺¹. The deadline serves about 10, which is 10 steps more than a period.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 1000, 1_000_000})
  void roundTimesInAPeriodThatIsNoMultipleOfTheServersKeepTheirLowerEnd(long unit) {
    Task.Builder own = task(10 * unit, 2.0 * unit, .5, 4.0 * unit, .5).deadline(30 * unit);
    Result result = result(ANALYZER, request(continuing(reserved(own, unit, 3 * unit))));
    double steady = Math.pow((Math.sqrt(5) - 1) / 2, 11);
    assertThat(steady).isBetween(result.low(), result.high());
    assertThat(result.high()).isLessThan(3 * steady);
  }

  @Test
  void aServerOnItsOwnHasResponseTimes() {
    Result result =
        result(ANALYZER, request(continuing(reserved(task(30, 1, .25, 5, .75), 2, 10))));
    ResponseTime times = result.responseTime().orElseThrow();
    assertThat(times.mean().orElseThrow()).isCloseTo(.25 * 1 + .75 * 21, within(1e-9));
    assertThat(times.quantile(0.5)).hasValue(21);
  }

  @Test
  void declinesWhereTheBudgetMayNotCome() {
    Task.Builder own = reserved(task(8, 1, 1), 3, 4);
    assertThat(refusal(request(task(50, 9, 1).preemptible(false), own))).contains("preempted");
    assertThat(refusal(request(reserved(task(8, 1, 1), 2, 7), own))).contains("more than 1");
    TaskSet shared = TaskSet.builder(new FixedPriority(), List.of(own.build())).cores(2).build();
    assertThat(refusal(Request.builder(shared))).contains("not guaranteed");
    assertThat(refusal(request(own, task(8, 1, 1)))).contains("left by the reservation");
    assertThat(refusal(request(own.jitter(Discrete.of(1))))).contains("jitter");
  }

  private static String refusal(Request.Builder request) {
    return offer(ANALYZER, request).refusal().orElseThrow();
  }

  @Test
  void agreesWithTheStateSpaceOnHostileSets() {
    int exact = 0;
    int telling = 0;
    for (int seed = 0; seed < 2 * HostileSets.ROUNDS; seed++) {
      var random = new Random(31L * seed);
      int server = 2 + random.nextInt(5);
      int budget = 1 + random.nextInt(server - 1);
      int period = random.nextBoolean() ? server * (1 + random.nextInt(2)) : 2 + random.nextInt(9);
      int usual = Math.max(1, period * budget / server / 2);
      Distribution times =
          random.nextBoolean()
              ? HostileSets.modulated(random, usual)
              : HostileSets.independent(random, usual);
      Task.Builder own =
          reserved(task(period, times), budget, server)
              .deadline(
                  random.nextBoolean() ? server * (1 + random.nextInt(3)) : 1 + random.nextInt(16))
              .offset(random.nextInt(server))
              .onMiss(random.nextBoolean() ? OnMiss.ABORT : OnMiss.CONTINUE);
      // The rival takes all the bandwidth that is left, and is often in the way.
      int other = 2 + random.nextInt(7);
      int left = other * (server - budget) / server;
      Task.Builder rival = reserved(task(other, 1, .5, left + 1, .5), left, other);
      Request.Builder request =
          (left > 0 && random.nextInt(4) > 0 ? request(rival, own) : request(own)).budget(1e9);
      Optional<Result> twin = HostileSets.twin(request);
      if (twin.isEmpty() || offer(ANALYZER, request).refusal().isPresent()) {
        continue;
      }
      Result found = result(ANALYZER, request);
      assertThat(found)
          .as("seed %d: %s", seed, twin)
          .matches(result -> HostileSets.agree(result, twin.orElseThrow()));
      Optional<ResponseTime> mean = found.responseTime().filter(t -> t.mean().isPresent());
      if (mean.isPresent() && twin.orElseThrow().guarantee() == Guarantee.EXACT) {
        assertThat(mean.orElseThrow().mean().orElseThrow())
            .as("seed %d", seed)
            .isCloseTo(
                twin.orElseThrow().responseTime().orElseThrow().mean().orElseThrow(), within(1e-5));
      }
      exact += found.guarantee() == Guarantee.EXACT && found.miss() > 0 ? 1 : 0;
      telling += found.guarantee() == Guarantee.BOUND && found.high() < 0.5 ? 1 : 0;
    }
    assertThat(Math.min(exact, telling)).isGreaterThan(HostileSets.ROUNDS / 20);
  }
}
