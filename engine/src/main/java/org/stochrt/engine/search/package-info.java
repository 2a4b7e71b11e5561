/** Searching: evaluates changed task sets, for priorities or for headroom. */
@NullMarked
package org.stochrt.engine.search;

import org.jspecify.annotations.NullMarked;
