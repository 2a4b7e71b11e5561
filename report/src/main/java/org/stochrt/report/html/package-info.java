/** Self-contained HTML pages: their parts, and the page of each command. */
@NullMarked
package org.stochrt.report.html;

import org.jspecify.annotations.NullMarked;
