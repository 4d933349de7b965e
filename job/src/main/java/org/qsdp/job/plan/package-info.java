/** What a run has to do: units of work, their estimated costs, and the batches they form. */
@Internal
@NullMarked
package org.qsdp.job.plan;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
