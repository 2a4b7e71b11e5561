package org.stochrt.analysis.dk.diazkim;

/**
 * How finely one pass works.
 *
 * @param step the grid, in ticks
 * @param tolerance about how much probability it may leave unaccounted for
 * @param fourier whether it may use Fourier transforms, with their noise
 */
record Precision(long step, double tolerance, boolean fourier) {}
