/** Priority levels, and the conditions that analyzers put on them. */
@NullMarked
package org.stochrt.model;

import org.jspecify.annotations.NullMarked;
