package org.stochrt.model.distribution;

import java.util.Optional;
import java.util.OptionalLong;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.Dependence;

/**
 * What is known of a measured time beyond its values.
 *
 * @param count the number of samples
 * @param recorded the samples before rounding and scaling, unless their order is lost
 * @param max the longest time that can occur, in ticks, if stated
 * @param dependence how the order is to be modelled
 */
public record Measurement(
    long count, Optional<Trace> recorded, OptionalLong max, Dependence dependence) {}
