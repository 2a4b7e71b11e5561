/** Contract tests. Extend the one for your kind of extension, and JUnit runs all its checks. */
@NullMarked
package org.stochrt.testkit;

import org.jspecify.annotations.NullMarked;
