package org.stochrt.engine.judge;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Question;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;

/** A verdict and what it rests on. Only the {@link Judge} makes one. */
public final class Judgement {
  /** What settled the verdict, or left it open. */
  enum Ground {
    NO_LIMIT,
    CONTRADICTION,
    /** A result lies on one side of the limit. */
    RESULT,
    /** So does one, but a doubt keeps it from deciding. */
    HELD_BACK,
    /** No result does. */
    OPEN,
    OBSERVED
  }

  final Ground ground;
  final Question question;

  /** The result that lies on one side of the limit. */
  final Optional<Finding> finding;

  /** The doubts that keep that result from deciding, or from being a proof. */
  final List<Doubt> doubts;

  private final Verdict verdict;

  Judgement(
      Verdict verdict,
      Ground ground,
      Question question,
      Optional<Finding> finding,
      List<Doubt> doubts) {
    this.verdict = verdict;
    this.ground = ground;
    this.question = question;
    this.finding = finding;
    this.doubts = doubts;
  }

  public Verdict verdict() {
    return verdict;
  }

  /** Returns the result that decided the verdict. */
  public Optional<Finding> basis() {
    return finding.filter(unused -> ground == Ground.RESULT);
  }
}
