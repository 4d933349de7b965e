/** Estimates correlations from series of returns with gaps. */
@Internal
@NullMarked
package org.qsdp.job.repair.estimate;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
