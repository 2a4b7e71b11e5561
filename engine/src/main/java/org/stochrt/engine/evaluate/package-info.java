/** Evaluating: takes a prepared task set through the earlier stages, to its verdicts. */
@NullMarked
package org.stochrt.engine.evaluate;

import org.jspecify.annotations.NullMarked;
