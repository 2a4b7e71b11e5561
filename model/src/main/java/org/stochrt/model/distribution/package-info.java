/** Distributions on whole ticks, as tasks hold them. */
@NullMarked
package org.stochrt.model.distribution;

import org.jspecify.annotations.NullMarked;
