package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Influence;

/**
 * What the engine and its users rely on in an {@link Analyzer}. It is shown small task sets whose
 * answers are known, each with a feature that is easy to overlook. It may decline any of them, and
 * is shown those with a {@link Feature} only if it claims that.
 */
public abstract class AnalyzerContract extends ExtensionContract<Analyzer> {
  private static final double BUDGET = 1e8;

  /** Of many 99% intervals some will miss, but not by this many times their reach. */
  private static final double WIDENING = 2;

  /** Creates the contract. */
  protected AnalyzerContract() {}

  /** Returns the options to test with, as users would type them. */
  protected Map<String, String> options() {
    return Map.of();
  }

  /** Returns a request for the tasks that the analyzer makes an offer for. */
  private Request accepted(Analyzer analyzer, KnownCase known) {
    Request all =
        Request.builder(known.taskSet())
            .options(Options.parse(analyzer, options()))
            .budget(BUDGET)
            .build();
    return all.toBuilder()
        .tasks(
            all.tasks().stream()
                .filter(
                    task ->
                        Influence.refusal(
                                    analyzer, known.taskSet(), Influence.on(known.taskSet(), task))
                                .isEmpty()
                            && analyzer.offer(all, task).refusal().isEmpty())
                .toList())
        .build();
  }

  private void forEachAccepted(Analyzer analyzer, BiConsumer<KnownCase, Request> check) {
    int checked = 0;
    for (KnownCase known :
        Stream.concat(KnownCase.all().stream(), FeatureCases.all().stream()).toList()) {
      Request request = accepted(analyzer, known);
      if (!request.tasks().isEmpty()) {
        check.accept(known, request);
        checked++;
      }
    }
    assertTrue(checked > 0, "it declines every task set, so nothing was checked");
  }

  /** Each task that it accepts gets one result for a question offered, or a reason. */
  @Test
  public void answersWhatItOffers() {
    Analyzer analyzer = extension();
    forEachAccepted(
        analyzer,
        (known, request) -> {
          Answers answers = analyzer.analyze(request);
          for (Task task : request.tasks()) {
            List<Question> questions =
                answers.results(task).stream().map(Result::question).toList();
            assertFalse(
                questions.isEmpty() && answers.refusal(task).orElse("").isBlank(),
                known.name() + ": " + task + " is neither answered nor declined");
            assertEquals(
                Set.copyOf(questions).size(),
                questions.size(),
                known.name() + ": a question is answered twice");
            assertTrue(
                analyzer.offer(request, task).questions().containsAll(questions),
                known.name() + ": it answers a question that it did not offer");
          }
        });
  }

  /** An exact result, a bound or an interval holds the true value. */
  @Test
  public void neverExcludesTheTruth() {
    Analyzer analyzer = extension();
    forEachAccepted(
        analyzer,
        (known, request) -> {
          for (Result result : analyzer.analyze(request).results(known.task())) {
            assertHolds(
                known,
                result,
                result.question() == Question.LONG_RUN ? known.longRun() : known.leastWorstCase());
          }
        });
  }

  /**
   * If it claims chains or bursts, it answers or declines each, and holds their true shares.
   *
   * @since 1.1
   */
  @Test
  public void answersTheObjectivesThatItClaims() {
    Analyzer analyzer = extension();
    for (FeatureCases.KnownShare share : FeatureCases.objectives()) {
      KnownCase known = share.known();
      Request request = accepted(analyzer, known);
      if (analyzer.understands().contains(share.objective().feature())
          && request.tasks().contains(known.task())) {
        Answers answers = analyzer.analyze(request);
        Optional<Result> result = answers.objective(known.task(), share.objective());
        assertTrue(
            result.isPresent()
                || answers
                    .refusal(known.task(), share.objective())
                    .or(() -> answers.refusal(known.task()))
                    .isPresent(),
            known.name() + " is neither answered nor declined");
        result.ifPresent(found -> assertHolds(known, found, share.share()));
      }
    }
  }

  private static void assertHolds(KnownCase known, Result result, double truth) {
    double widening = result.guarantee() == Guarantee.ESTIMATE ? WIDENING : 1;
    double low = result.miss() + widening * (result.low() - result.miss());
    double high = result.miss() + widening * (result.high() - result.miss());
    boolean longRun = result.question() == Question.LONG_RUN;
    assertTrue(
        high >= truth * (1 - 1e-8) && (!longRun || low <= truth * (1 + 1e-8)),
        known.name()
            + ": "
            + known.task()
            + " gets "
            + result
            + ", but the truth is "
            + (longRun ? "" : "at least ")
            + truth);
  }

  /**
   * The same request gives the same results, with their curves and details, on any number of
   * threads.
   */
  @Test
  public void repeatsOnAnyNumberOfThreads() {
    Analyzer analyzer = extension();
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try {
      forEachAccepted(
          analyzer,
          (known, request) -> {
            Answers alone = analyzer.analyze(request);
            Answers together = analyzer.analyze(request.toBuilder().executor(pool, 3).build());
            request
                .tasks()
                .forEach(
                    task ->
                        assertEquals(
                            WholeResult.of(alone, task),
                            WholeResult.of(together, task),
                            known.name()));
          });
    } finally {
      pool.shutdown();
    }
  }
}
