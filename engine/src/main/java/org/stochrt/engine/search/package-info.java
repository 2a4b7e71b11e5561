/** Searching: evaluates changed task sets, for priorities, headroom or budgets. */
@NullMarked
package org.stochrt.engine.search;

import org.jspecify.annotations.NullMarked;
