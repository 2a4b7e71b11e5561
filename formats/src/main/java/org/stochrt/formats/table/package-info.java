/** Tables with a task in each row, as spreadsheets save them. */
@NullMarked
package org.stochrt.formats.table;

import org.jspecify.annotations.NullMarked;
