package org.stochrt.simulator.draw;

/**
 * SplitMix64, from Steele, Lea and Flood, "Fast splittable pseudorandom number generators". It is
 * written out so that a loop can keep the state in a register, and a seed can name a stream.
 */
public final class Seeds {
  static final long GAMMA = 0x9e3779b97f4a7c15L;

  private Seeds() {}

  /** Returns the seed of one of the independent streams under {@code seed}. */
  public static long child(long seed, long index) {
    return mix(mix(seed + GAMMA) + GAMMA * (index + 1));
  }

  static long mix(long state) {
    long z = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
