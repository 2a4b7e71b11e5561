/** The Loynes sampler of the steady backlog. */
@NullMarked
package org.stochrt.analysis.dk.loynes;

import org.jspecify.annotations.NullMarked;
