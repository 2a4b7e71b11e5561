/** The HTML pages, as a real browser shows them. */
@NullMarked
package org.stochrt.it.browser;

import org.jspecify.annotations.NullMarked;
