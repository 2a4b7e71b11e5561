/** What the readers of other tools' files share. */
@NullMarked
package org.stochrt.formats.imported;

import org.jspecify.annotations.NullMarked;
