/** A run's output folder: its files of results, run.json and the summary. */
@Internal
@NullMarked
package org.qsdp.job.output;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
