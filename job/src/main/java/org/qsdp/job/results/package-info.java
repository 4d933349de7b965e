/** The output folder: the results table, its rows, and run.json. */
@Internal
@NullMarked
package org.qsdp.job.results;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
