/**
 * Extreme-value fits to block maxima, after Coles, "An introduction to statistical modeling of
 * extreme values".
 */
@NullMarked
package org.stochrt.simulator.extreme;

import org.jspecify.annotations.NullMarked;
