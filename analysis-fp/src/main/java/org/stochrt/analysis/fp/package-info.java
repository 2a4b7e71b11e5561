/** What the fixed-priority analyses share. */
@NullMarked
package org.stochrt.analysis.fp;

import org.jspecify.annotations.NullMarked;
