/** YAML, JSON and XML as trees that remember their lines, built within the stated limits. */
@NullMarked
package org.stochrt.formats.tree;

import org.jspecify.annotations.NullMarked;
