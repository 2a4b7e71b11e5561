/** Reads task sets and traces from files, and writes files safely. */
@NullMarked
package org.stochrt.formats;

import org.jspecify.annotations.NullMarked;
