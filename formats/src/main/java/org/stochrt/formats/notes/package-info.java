/** What a reader says of a file: the conventions that it followed, and its doubts. */
@NullMarked
package org.stochrt.formats.notes;

import org.jspecify.annotations.NullMarked;
