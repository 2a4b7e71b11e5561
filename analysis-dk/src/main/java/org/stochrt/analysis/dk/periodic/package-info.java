/** Periodic tasks on one core whose jobs keep their rank: the model of Díaz–Kim and of Loynes. */
@NullMarked
package org.stochrt.analysis.dk.periodic;

import org.jspecify.annotations.NullMarked;
