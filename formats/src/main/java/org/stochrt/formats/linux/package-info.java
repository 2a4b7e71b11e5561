/** Reads the text of Linux scheduler traces, and finds the tasks and jobs in it. */
@NullMarked
package org.stochrt.formats.linux;

import org.jspecify.annotations.NullMarked;
