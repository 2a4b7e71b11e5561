/** Models of measured times: the hidden Markov fit, and its uncertainty. */
@NullMarked
package org.stochrt.model.measured;

import org.jspecify.annotations.NullMarked;
