/** Dates and timestamps, as tables spell them. */
@Internal
@NullMarked
package org.qsdp.job.table.date;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
