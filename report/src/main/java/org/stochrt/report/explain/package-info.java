/** Why jobs miss, read from a simulated schedule. */
@NullMarked
package org.stochrt.report.explain;

import org.jspecify.annotations.NullMarked;
