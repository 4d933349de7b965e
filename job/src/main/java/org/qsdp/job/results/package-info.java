/** A row of the results table, its columns, and how they lie in Parquet. */
@Internal
@NullMarked
package org.qsdp.job.results;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
