/** The task-set file, in YAML or JSON. */
@NullMarked
package org.stochrt.formats.yaml;

import org.jspecify.annotations.NullMarked;
