/** What a measured trace holds: its summary, and tests of what the analyses assume of it. */
@NullMarked
package org.stochrt.simulator.trace;

import org.jspecify.annotations.NullMarked;
