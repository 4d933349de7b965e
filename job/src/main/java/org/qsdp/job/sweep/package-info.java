/** Sweep files, and the instances that they describe, which the executors generate. */
@Internal
@NullMarked
package org.qsdp.job.sweep;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
