/** Running: calls analyzers and gathers what they find. */
@NullMarked
package org.stochrt.engine.run;

import org.jspecify.annotations.NullMarked;
