package org.stochrt.engine.judge;

import java.util.Optional;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;

/** A verdict, with the result that decided it and the reason in words. */
public record Judgement(Verdict verdict, Optional<Finding> basis, String reason) {
  static final Judgement NO_LIMIT = new Judgement(Verdict.NO_LIMIT, Optional.empty(), "");
}
