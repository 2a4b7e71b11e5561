/** The built-in policies, each written against the public extension point alone. */
@NullMarked
package org.stochrt.model.policy;

import org.jspecify.annotations.NullMarked;
