/** Writing files safely. */
@NullMarked
package org.stochrt.formats.output;

import org.jspecify.annotations.NullMarked;
