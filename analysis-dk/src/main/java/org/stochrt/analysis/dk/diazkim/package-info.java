/** The stationary analysis of Díaz, Kim and others, on a grid that is refined within a budget. */
@NullMarked
package org.stochrt.analysis.dk.diazkim;

import org.jspecify.annotations.NullMarked;
