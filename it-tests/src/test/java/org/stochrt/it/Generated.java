package org.stochrt.it;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** Processes whose times are known, to draw traces from. Their mean is near 60. */
enum Generated {
  /** Log-normal, and independent. */
  INDEPENDENT {
    @Override
    DoubleSupplier times(RandomGenerator random) {
      return () -> 55 * Math.exp(0.4 * random.nextGaussian());
    }
  },

  /** Calm stretches of 50 jobs on average, and busy ones of 10. */
  CHAIN {
    @Override
    DoubleSupplier times(RandomGenerator random) {
      boolean[] busy = {random.nextDouble() < 1.0 / 6};
      return () -> {
        busy[0] = random.nextDouble() < (busy[0] ? 0.9 : 0.02);
        return (busy[0] ? 100 : 50) * Math.exp(0.15 * random.nextGaussian());
      };
    }
  },

  /** A level that wanders, and forgets itself in some 200 jobs. */
  DRIFTING {
    @Override
    DoubleSupplier times(RandomGenerator random) {
      double[] level = {random.nextGaussian()};
      return () -> {
        level[0] = 0.995 * level[0] + Math.sqrt(1 - 0.995 * 0.995) * random.nextGaussian();
        return 60 * Math.exp(0.15 * level[0] + 0.25 * random.nextGaussian());
      };
    }
  };

  abstract DoubleSupplier times(RandomGenerator random);

  double[] trace(int length, long seed) {
    return DoubleStream.generate(times(new SplittableRandom(seed))).limit(length).toArray();
  }

  /** Returns the share of late jobs of one task whose late jobs run on: Lindley's recursion. */
  static double misses(double[] times, double period, double deadline) {
    double response = 0;
    int misses = 0;
    for (double time : times) {
      response = Math.max(0, response - period) + time;
      misses += response > deadline ? 1 : 0;
    }
    return (double) misses / times.length;
  }
}
