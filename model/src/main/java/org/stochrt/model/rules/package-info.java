/** The rules that the simulator and the state space share: locks, reservations and chains. */
@NullMarked
package org.stochrt.model.rules;

import org.jspecify.annotations.NullMarked;
