/** The Amalthea models of Eclipse APP4MC, from version 0.7.2 on. */
@NullMarked
package org.stochrt.formats.amalthea;

import org.jspecify.annotations.NullMarked;
