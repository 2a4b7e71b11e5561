/** Confidence intervals and histograms for dependent samples. */
@NullMarked
package org.stochrt.simulator.statistics;

import org.jspecify.annotations.NullMarked;
