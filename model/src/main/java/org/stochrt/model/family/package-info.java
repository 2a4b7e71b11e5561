/** The built-in families of distributions. */
@NullMarked
package org.stochrt.model.family;

import org.jspecify.annotations.NullMarked;
