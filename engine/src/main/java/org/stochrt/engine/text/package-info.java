/** Numbers and names in words. */
@NullMarked
package org.stochrt.engine.text;

import org.jspecify.annotations.NullMarked;
