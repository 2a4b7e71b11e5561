/**
 * The experiments of Zagalo, Abdeddaïm, Bar-Hen and Cucu-Grosjean, "Response time stochastic
 * analysis for fixed-priority stable real-time systems", run on the installed analyzers.
 */
@NullMarked
package org.stochrt.report.paper;

import org.jspecify.annotations.NullMarked;
