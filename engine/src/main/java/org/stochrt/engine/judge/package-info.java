/** Judging: holds results against each other and against the limits. */
@NullMarked
package org.stochrt.engine.judge;

import org.jspecify.annotations.NullMarked;
