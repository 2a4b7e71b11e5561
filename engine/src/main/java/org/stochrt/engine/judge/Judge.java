package org.stochrt.engine.judge;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.judge.Judgement.Ground;

/**
 * Turns the results and the doubts about a task, or about an objective, into a verdict. Nothing
 * else sets one.
 *
 * @param limits the limit on each question, if stated
 * @param restrictions the doubts that reach it
 * @param observed what the real system did
 * @param contradictions its results that exclude each other
 */
public record Judge(
    Function<Question, OptionalDouble> limits,
    List<Restriction> restrictions,
    Optional<ObservedCheck> observed,
    List<Contradiction> contradictions) {
  /** A result is exact to this relative error, so a value this near its limit is at the limit. */
  static final double ROUND_OFF = 1e-9;

  /** How much of a verdict a doubt leaves. */
  private enum Leaves {
    ALL,
    LIKELY,
    NOTHING
  }

  /** Creates a judge of results alone. */
  public Judge(Function<Question, OptionalDouble> limits, List<Restriction> restrictions) {
    this(limits, restrictions, Optional.empty(), List.of());
  }

  /** Returns an objective's limit, which is on the long run. */
  public static Function<Question, OptionalDouble> limitOf(Objective objective) {
    return question -> question == Question.LONG_RUN ? objective.limit() : OptionalDouble.empty();
  }

  /** Returns the worst verdict on any limit. A contradiction fails even where there is none. */
  public Judgement judge(List<Finding> findings) {
    if (!contradictions.isEmpty()) {
      return plain(Verdict.UNKNOWN, Ground.CONTRADICTION, Question.LONG_RUN);
    }
    return Arrays.stream(Question.values())
        .map(question -> judge(question, findings))
        .max(Comparator.comparing(Judgement::verdict))
        .orElseThrow();
  }

  /** Returns whether more work could turn an unknown verdict into a known one. */
  public boolean isOpen(List<Finding> findings) {
    return judge(findings).verdict() == Verdict.UNKNOWN;
  }

  /** Returns the verdict on the limit of one question. */
  public Judgement judge(Question question, List<Finding> findings) {
    if (limits.apply(question).isEmpty()) {
      return plain(Verdict.NO_LIMIT, Ground.NO_LIMIT, question);
    }
    if (!contradictions.isEmpty()) {
      return plain(Verdict.UNKNOWN, Ground.CONTRADICTION, question);
    }
    double limit = limits.apply(question).getAsDouble();
    Judgement modelled = modelled(question, limit, findings);
    if (observed.isEmpty() || modelled.verdict() == Verdict.VIOLATED) {
      return modelled;
    }
    Observation real = observed.get().real();
    // A doubt that is confined to a task is about how its own misses are counted.
    if (real.miss() > limit) {
      List<Doubt> counting =
          restrictions.stream()
              .map(Restriction::doubt)
              .filter(doubt -> doubt.isConfined() && doubt.effect() == Doubt.Effect.OVERSTATES)
              .toList();
      if (!counting.isEmpty()) {
        return new Judgement(
            Verdict.UNKNOWN, Ground.OBSERVED, question, Optional.empty(), counting);
      }
      return plain(Verdict.LIKELY_VIOLATED, Ground.OBSERVED, question);
    }
    return modelled.verdict().holds() && observed.get().isAboveModel()
        ? plain(
            real.high() > limit ? Verdict.UNKNOWN : Verdict.LIKELY_MET, Ground.OBSERVED, question)
        : modelled;
  }

  private Judgement modelled(Question question, double limit, List<Finding> findings) {
    double edge = limit * (1 + ROUND_OFF);
    // The long-run ratio never exceeds the worst case, so evidence carries over one way each.
    List<Judgement> above =
        withoutReplays(findings).stream()
            .filter(
                found -> bears(found, question, Question.LONG_RUN) && found.result().low() > edge)
            .map(found -> weigh(found, false, question, limit))
            .toList();
    List<Judgement> within =
        withoutReplays(findings).stream()
            .filter(
                found ->
                    bears(found, question, Question.WORST_CASE) && found.result().high() <= edge)
            .map(found -> weigh(found, true, question, limit))
            .sorted(Comparator.comparing(Judgement::verdict))
            .toList();
    Predicate<Judgement> proven = one -> one.finding.orElseThrow().result().guarantee().isProven();
    return Stream.of(
            above.stream().filter(proven),
            findings.stream()
                .filter(found -> found.result().isReplay() && found.result().miss() > edge)
                .map(found -> weigh(found, false, question, limit)),
            within.stream().filter(proven).filter(one -> one.verdict().holds()),
            above.stream(),
            within.stream())
        .flatMap(candidates -> candidates)
        .findFirst()
        .orElseGet(() -> plain(Verdict.UNKNOWN, Ground.OPEN, question));
  }

  /** A replay is of another system than draws are, so it vouches only where it stands alone. */
  static List<Finding> withoutReplays(List<Finding> findings) {
    List<Finding> drawn = findings.stream().filter(found -> !found.result().isReplay()).toList();
    return drawn.isEmpty() ? findings : drawn;
  }

  private static boolean bears(Finding found, Question asked, Question alsoFrom) {
    Result result = found.result();
    return result.guarantee() != Guarantee.APPROXIMATION
        && (result.question() == asked || result.question() == alsoFrom);
  }

  /** Returns what the doubts leave of a result that lies within a limit, or above it. */
  private Judgement weigh(Finding found, boolean within, Question question, double limit) {
    Map<Leaves, List<Doubt>> doubts =
        restrictions.stream()
            .filter(restriction -> !restriction.yieldsTo().test(found.result(), limit))
            .map(Restriction::doubt)
            .collect(Collectors.groupingBy(doubt -> leaves(doubt.effect(), within)));
    List<Doubt> barring = doubts.getOrDefault(Leaves.NOTHING, List.of());
    if (!barring.isEmpty()) {
      return new Judgement(
          Verdict.UNKNOWN, Ground.HELD_BACK, question, Optional.of(found), barring);
    }
    List<Doubt> softening = doubts.getOrDefault(Leaves.LIKELY, List.of());
    boolean firm = softening.isEmpty() && found.result().guarantee().isProven();
    Verdict verdict =
        within
            ? (firm ? Verdict.MET : Verdict.LIKELY_MET)
            : (firm ? Verdict.VIOLATED : Verdict.LIKELY_VIOLATED);
    return new Judgement(verdict, Ground.RESULT, question, Optional.of(found), softening);
  }

  private static Leaves leaves(Doubt.Effect effect, boolean within) {
    return switch (effect) {
      case UNDERSTATES -> within ? Leaves.NOTHING : Leaves.ALL;
      case OVERSTATES -> within ? Leaves.ALL : Leaves.NOTHING;
      case EITHER, PHASE, TIE -> Leaves.NOTHING;
      case SHAPE -> Leaves.LIKELY;
      case UNCHECKED -> Leaves.ALL;
    };
  }

  private static Judgement plain(Verdict verdict, Ground ground, Question question) {
    return new Judgement(verdict, ground, question, Optional.empty(), List.of());
  }
}
