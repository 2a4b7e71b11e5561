/** The terminal: its streams, the progress bar, the log, and the exit status. */
@NullMarked
package org.stochrt.cli.console;

import org.jspecify.annotations.NullMarked;
