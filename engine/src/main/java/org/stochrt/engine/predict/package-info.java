/** Predicting: what measured times can say of the runs to come. */
@NullMarked
package org.stochrt.engine.predict;

import org.jspecify.annotations.NullMarked;
