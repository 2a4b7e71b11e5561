/** The one model of a table, which the terminal and the page both show. */
@NullMarked
package org.stochrt.report.table;

import org.jspecify.annotations.NullMarked;
