/** Probability arithmetic that analyzers share. */
@NullMarked
package org.stochrt.model.arithmetic;

import org.jspecify.annotations.NullMarked;
