/** Importance sampling of one tagged job, with weights that are capped. */
@NullMarked
package org.stochrt.simulator.rare;

import org.jspecify.annotations.NullMarked;
