/** The events of any recording, and the jobs and tasks that they show. */
@NullMarked
package org.stochrt.formats.recording;

import org.jspecify.annotations.NullMarked;
