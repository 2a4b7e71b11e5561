/** From schedules to estimates: how long to run, what to count, and how far to trust it. */
@NullMarked
package org.stochrt.simulator.estimate;

import org.jspecify.annotations.NullMarked;
