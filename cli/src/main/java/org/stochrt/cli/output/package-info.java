/** Writing: the options that say where results go, and in which form. */
@NullMarked
package org.stochrt.cli.output;

import org.jspecify.annotations.NullMarked;
