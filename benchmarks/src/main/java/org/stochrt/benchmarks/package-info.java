/** Benchmarks. Run them with {@code benchmarks/run}. */
@NullMarked
package org.stochrt.benchmarks;

import org.jspecify.annotations.NullMarked;
