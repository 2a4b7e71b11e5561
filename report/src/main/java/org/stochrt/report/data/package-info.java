/** Output for programs: JSON, CSV and trace events. */
@NullMarked
package org.stochrt.report.data;

import org.jspecify.annotations.NullMarked;
