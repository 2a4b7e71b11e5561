package org.stochrt.formats.amalthea;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/**
 * The time that a stretch of activities takes, on each way out of it.
 *
 * @param stops the ways on which it terminates its process
 * @param onward the way on which the next activity follows
 */
record Flow(List<Way> stops, Way onward) {
  record Way(double probability, Amount time) {}

  static final Flow STOP = new Flow(List.of(new Way(1, Amount.ZERO)), new Way(0, Amount.ZERO));

  static Flow of(Amount time) {
    return new Flow(List.of(), new Way(1, time));
  }

  static Flow sequence(List<Flow> steps) {
    List<Way> stops = new ArrayList<>();
    List<Amount> done = new ArrayList<>();
    double reached = 1;
    long size = 0;
    for (int i = 0; i < steps.size() && reached > 0; i++) {
      Flow step = steps.get(i);
      for (Way stop : step.stops) {
        Amount time = Amount.sum(List.of(Amount.sum(done), stop.time()));
        size += done.size() + time.parts().size();
        Limits.VALUES.check(size, Place.NOWHERE);
        stops.add(new Way(reached * stop.probability(), time));
      }
      done.add(step.onward.time());
      reached *= step.onward.probability();
    }
    return new Flow(stops, new Way(reached, Amount.sum(done)));
  }

  /** Returns one of the branches, drawn in proportion to its weight. */
  static Flow choice(List<Flow> branches, List<Double> weights) {
    double total = Amount.total(weights);
    List<Way> stops = new ArrayList<>();
    List<Way> onward = new ArrayList<>();
    for (int i = 0; i < branches.size(); i++) {
      double share = weights.get(i) / total;
      Flow branch = branches.get(i);
      if (share > 0) {
        branch.stops.forEach(way -> stops.add(new Way(share * way.probability(), way.time())));
        onward.add(new Way(share * branch.onward.probability(), branch.onward.time()));
      }
    }
    double goesOn = stops.isEmpty() ? 1 : onward.stream().mapToDouble(Way::probability).sum();
    return new Flow(stops, new Way(goesOn, goesOn > 0 ? mixture(onward) : Amount.ZERO));
  }

  /** Returns the time until it ends on any way. */
  Amount time() {
    List<Way> all = new ArrayList<>(stops);
    all.add(onward);
    return mixture(all);
  }

  private static Amount mixture(List<Way> ways) {
    List<Way> taken = ways.stream().filter(way -> way.probability() > 0).toList();
    return Amount.mixture(
        taken.stream().map(Way::time).toList(),
        taken.stream().map(Way::probability).toList(),
        RoundingMode.CEILING);
  }
}
