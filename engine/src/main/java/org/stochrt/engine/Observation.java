package org.stochrt.engine;

import org.stochrt.api.Curve;

/**
 * The misses among the response times that were measured on the real system.
 *
 * @param jobs the number of response times
 * @param miss the share that passed the deadline
 * @param low the lower end of its 99% interval, which allows for clusters of misses
 * @param high the upper end
 * @param exceedance the share that passed each time, in ticks
 * @since 1.1
 */
public record Observation(long jobs, double miss, double low, double high, Curve exceedance) {}
