/**
 * One schedule, event by event. Time passes in windows of about a thousand jobs: their releases are
 * drawn task by task and sorted, a machine runs them, and the caller reads their outcomes. Each
 * step is a tight loop over primitive arrays, and costs the same for any number of tasks.
 */
@NullMarked
package org.stochrt.simulator.schedule;

import org.jspecify.annotations.NullMarked;
