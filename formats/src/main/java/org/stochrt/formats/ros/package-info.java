/** Reads recordings of ROS 2. */
@NullMarked
package org.stochrt.formats.ros;

import org.jspecify.annotations.NullMarked;
