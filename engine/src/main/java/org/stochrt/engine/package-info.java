/** Analyses task sets. Start at {@link org.stochrt.engine.Stochrt}. */
@NullMarked
package org.stochrt.engine;

import org.jspecify.annotations.NullMarked;
