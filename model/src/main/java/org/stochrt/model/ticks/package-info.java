/** Puts a stated task set into whole ticks. */
@NullMarked
package org.stochrt.model.ticks;

import org.jspecify.annotations.NullMarked;
