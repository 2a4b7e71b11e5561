/** The XML configurations of SimSo (Chéramy, Hladik and Déplanche). */
@NullMarked
package org.stochrt.formats.simso;

import org.jspecify.annotations.NullMarked;
