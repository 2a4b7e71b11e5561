/** Random task sets, and experiments over many of them. */
@NullMarked
package org.stochrt.engine.experiment;

import org.jspecify.annotations.NullMarked;
