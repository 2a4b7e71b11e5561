/** What the exact analyses share: counted work, response-time tallies and a chain solver. */
@NullMarked
package org.stochrt.analysis.dk;

import org.jspecify.annotations.NullMarked;
