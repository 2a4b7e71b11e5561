/** Reading: the options that say which task set to read, and how to analyse it. */
@NullMarked
package org.stochrt.cli.input;

import org.jspecify.annotations.NullMarked;
