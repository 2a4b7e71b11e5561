/** Wording that the engine shares with the reports. */
@NullMarked
package org.stochrt.engine.text;

import org.jspecify.annotations.NullMarked;
