/** The analyzers that rest on simulation. */
@NullMarked
package org.stochrt.simulator;

import org.jspecify.annotations.NullMarked;
