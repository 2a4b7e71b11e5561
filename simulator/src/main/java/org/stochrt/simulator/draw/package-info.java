/** Fast, repeatable streams of random times. */
@NullMarked
package org.stochrt.simulator.draw;

import org.jspecify.annotations.NullMarked;
