/** Loading: finds the extensions, checks them, and names the one behind a fault. */
@NullMarked
package org.stochrt.engine.load;

import org.jspecify.annotations.NullMarked;
