/** Choosing: which analyzers to run, and with how much work. */
@NullMarked
package org.stochrt.engine.choose;

import org.jspecify.annotations.NullMarked;
