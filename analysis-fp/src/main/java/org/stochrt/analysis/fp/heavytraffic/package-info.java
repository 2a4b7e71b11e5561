/** The heavy-traffic approximation, with the published and the corrected formulas. */
@NullMarked
package org.stochrt.analysis.fp.heavytraffic;

import org.jspecify.annotations.NullMarked;
