/** Arguments in, exit status out. */
@NullMarked
package org.stochrt.cli;

import org.jspecify.annotations.NullMarked;
