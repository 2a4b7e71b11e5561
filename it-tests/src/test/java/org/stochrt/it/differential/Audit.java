package org.stochrt.it.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Verdict;
import org.stochrt.it.differential.NaiveTruth.Share;

/** Holds results and verdicts against the truth, and counts what it has seen. */
final class Audit {
  private static final double ROUND_OFF = 1e-7;

  /** Some 99% intervals must miss, but none by this many times its own reach. */
  private static final double GROSSLY = 2.5;

  final Map<String, Integer> counts = new TreeMap<>();
  final List<String> faults = new ArrayList<>();

  private String context = "";

  void about(String text) {
    context = text;
  }

  void count(String what) {
    counts.merge(what, 1, Integer::sum);
  }

  void require(boolean holds, String what, Object evidence) {
    if (!holds) {
      count("FAULT " + what);
      faults.add(what + ": " + evidence + " in " + context);
    }
  }

  private static double least(Share truth) {
    return truth.value() * (1 - ROUND_OFF) - truth.error();
  }

  private static double most(Share truth) {
    return truth.value() * (1 + ROUND_OFF) + truth.error();
  }

  void results(String subject, List<Finding> findings, Share truth) {
    for (Finding finding : findings) {
      Result result = finding.result();
      if (result.guarantee() == Guarantee.APPROXIMATION) {
        continue;
      }
      count(finding.analyzer() + " " + result.guarantee());
      boolean estimate = result.guarantee() == Guarantee.ESTIMATE;
      require(
          holds(result, estimate ? GROSSLY : 1, truth),
          finding.analyzer(),
          subject + " gets " + result + " for " + truth);
      if (estimate) {
        count(holds(result, 1, truth) ? "intervals that cover" : "intervals that miss");
      }
    }
  }

  /** A worst case is no lower than the long run, and may be any higher. */
  private static boolean holds(Result result, double widening, Share truth) {
    return result.miss() + widening * (result.high() - result.miss()) >= least(truth)
        && (result.question() == Question.WORST_CASE
            || result.miss() + widening * (result.low() - result.miss()) <= most(truth));
  }

  void verdict(String subject, Verdict verdict, double limit, Share truth) {
    count("verdict " + verdict);
    boolean wrong =
        verdict.holds() ? least(truth) > limit : verdict != Verdict.UNKNOWN && most(truth) <= limit;
    boolean proven = verdict == Verdict.MET || verdict == Verdict.VIOLATED;
    if (wrong && !proven) {
      count("likely verdicts that are wrong");
    }
    require(
        !(wrong && proven),
        "verdict",
        subject + " is " + verdict + " at " + limit + " for " + truth);
  }

  int get(String what) {
    return counts.getOrDefault(what, 0);
  }
}
