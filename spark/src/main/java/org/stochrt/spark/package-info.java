/** Runs a sweep on a Spark cluster. */
@NullMarked
package org.stochrt.spark;

import org.jspecify.annotations.NullMarked;
