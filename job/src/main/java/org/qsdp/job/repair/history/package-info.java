/** Reads a history of prices or returns. */
@Internal
@NullMarked
package org.qsdp.job.repair.history;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
