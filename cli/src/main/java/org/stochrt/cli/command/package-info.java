/** The commands. Each reads its input, calls the engine and writes the result. */
@NullMarked
package org.stochrt.cli.command;

import org.jspecify.annotations.NullMarked;
