/** How much work there is to spend, and how it is shared out. */
@NullMarked
package org.stochrt.engine.effort;

import org.jspecify.annotations.NullMarked;
