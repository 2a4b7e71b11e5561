/** Output for people at a terminal. */
@NullMarked
package org.stochrt.report.text;

import org.jspecify.annotations.NullMarked;
