/**
 * The three extension points ({@link org.stochrt.api.Scheduler}, {@link
 * org.stochrt.api.Distribution}, {@link org.stochrt.api.Analyzer}) and the task set in ticks that
 * they work on. Every value here is immutable.
 */
@NullMarked
package org.stochrt.api;

import org.jspecify.annotations.NullMarked;
