package org.stochrt.engine.evaluate;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.Question;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Judge;
import org.stochrt.engine.judge.Judgement;
import org.stochrt.engine.judge.Reasons;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.predict.Evidence;
import org.stochrt.engine.predict.EvidenceWarnings;

/** A verdict with its reason in words. */
public record ReasonedVerdict(Judgement judgement, String reason) {
  /** Asks for the verdict on one question's limit, or else on all. */
  static Function<Optional<Question>, ReasonedVerdict> of(
      Function<Question, OptionalDouble> limits,
      String quantity,
      Evidence evidence,
      List<Restriction> doubts,
      List<Contradiction> contradictions) {
    Judge judge = judge(limits, evidence, doubts, contradictions);
    List<Finding> findings = evidence.admissible();
    var reasons =
        new Reasons(
            judge,
            findings,
            quantity,
            question ->
                new EvidenceWarnings(evidence)
                    .obstacle(
                        question == Question.LONG_RUN
                            ? limits.apply(question)
                            : OptionalDouble.empty()),
            evidence.sampleCount());
    return question -> {
      Judgement judgement =
          question.map(one -> judge.judge(one, findings)).orElseGet(() -> judge.judge(findings));
      return new ReasonedVerdict(judgement, reasons.of(judgement));
    };
  }

  /** Asks for the verdict that the findings of one analyzer give alone. */
  static Function<String, Verdict> byLabel(
      Function<Question, OptionalDouble> limits,
      Evidence evidence,
      List<Restriction> doubts,
      List<Contradiction> contradictions) {
    Judge judge = judge(limits, evidence, doubts, contradictions);
    List<Finding> findings = evidence.admissible();
    return label ->
        judge
            .judge(findings.stream().filter(found -> found.label().equals(label)).toList())
            .verdict();
  }

  private static Judge judge(
      Function<Question, OptionalDouble> limits,
      Evidence evidence,
      List<Restriction> doubts,
      List<Contradiction> contradictions) {
    return new Judge(
        limits,
        Stream.concat(doubts.stream(), evidence.restrictions().stream()).toList(),
        evidence.observedCheck(),
        contradictions);
  }

  public Verdict verdict() {
    return judgement.verdict();
  }

  /** Returns the result that decided the verdict. */
  public Optional<Finding> basis() {
    return judgement.basis();
  }
}
