/** Reads traces in the Best Trace Format. */
@NullMarked
package org.stochrt.formats.btf;

import org.jspecify.annotations.NullMarked;
