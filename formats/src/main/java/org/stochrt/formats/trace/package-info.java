/** Reads traces and histograms as tools write them. */
@NullMarked
package org.stochrt.formats.trace;

import org.jspecify.annotations.NullMarked;
