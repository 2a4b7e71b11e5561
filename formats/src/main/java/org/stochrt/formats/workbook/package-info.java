/** Turns a sheet of an .xlsx workbook into text that the readers of tables and traces take. */
@NullMarked
package org.stochrt.formats.workbook;

import org.jspecify.annotations.NullMarked;
