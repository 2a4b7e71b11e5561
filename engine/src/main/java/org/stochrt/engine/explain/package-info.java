/** Simulates schedules to show why tasks miss, and where. */
@NullMarked
package org.stochrt.engine.explain;

import org.jspecify.annotations.NullMarked;
