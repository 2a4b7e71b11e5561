/** Safe bounds on the worst-case miss probability under fixed priority and EDF. */
@NullMarked
package org.stochrt.analysis.fp.bounds;

import org.jspecify.annotations.NullMarked;
