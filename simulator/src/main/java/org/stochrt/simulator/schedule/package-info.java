/**
 * One schedule, event by event. Time passes in windows of a few thousand jobs: they are drawn task
 * by task, a loop runs them, and the caller reads their outcomes. Each step is a tight loop over
 * primitive arrays that allocates nothing.
 */
@NullMarked
package org.stochrt.simulator.schedule;

import org.jspecify.annotations.NullMarked;
