/** Turns bytes into text, and text into rows, cells and numbers, for every reader. */
@NullMarked
package org.stochrt.formats.text;

import org.jspecify.annotations.NullMarked;
