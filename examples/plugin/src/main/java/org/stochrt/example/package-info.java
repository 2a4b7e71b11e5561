/** A policy, a distribution and an analyzer, written against the public API alone. */
@NullMarked
package org.stochrt.example;

import org.jspecify.annotations.NullMarked;
