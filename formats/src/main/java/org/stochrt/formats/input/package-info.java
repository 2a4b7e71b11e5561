/** Reads an input of any format, with the changes that the user asks for. */
@NullMarked
package org.stochrt.formats.input;

import org.jspecify.annotations.NullMarked;
