/** The few classes that know Spark. */
@Internal
@NullMarked
package org.qsdp.job.spark;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
