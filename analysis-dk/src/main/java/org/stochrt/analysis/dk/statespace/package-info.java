/** The Markov chain of a scheduler's states, for any policy. */
@NullMarked
package org.stochrt.analysis.dk.statespace;

import org.jspecify.annotations.NullMarked;
