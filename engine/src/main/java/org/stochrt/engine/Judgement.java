package org.stochrt.engine;

import java.util.Optional;

/** A verdict, with the result that decided it and the reason in words. */
record Judgement(Verdict verdict, Optional<Finding> basis, String reason) {
  static final Judgement NO_LIMIT = new Judgement(Verdict.NO_LIMIT, Optional.empty(), "");
}
