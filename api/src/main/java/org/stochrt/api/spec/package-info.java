/** A task set as its author stated it, in units, and the file formats that read and write it. */
@NullMarked
package org.stochrt.api.spec;

import org.jspecify.annotations.NullMarked;
