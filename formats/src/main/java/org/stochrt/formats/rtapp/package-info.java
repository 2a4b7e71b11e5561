/** The JSON descriptions of workloads that rt-app runs on Linux. */
@NullMarked
package org.stochrt.formats.rtapp;

import org.jspecify.annotations.NullMarked;
