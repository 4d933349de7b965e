/** Parquet columns, read a page at a time and written in bulk. */
@Internal
@NullMarked
package org.qsdp.job.parquet;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
