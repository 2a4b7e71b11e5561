/** Preparing: puts a task set into ticks, and sets up one call to the engine. */
@NullMarked
package org.stochrt.engine.prepare;

import org.jspecify.annotations.NullMarked;
