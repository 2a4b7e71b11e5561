/**
 * What commands need beyond results. An {@link org.stochrt.api.Analyzer} offers one of these by
 * implementing it as well.
 */
@NullMarked
package org.stochrt.api.service;

import org.jspecify.annotations.NullMarked;
