/** The shapes in which Parquet files hold matrices: one a row, or as flat columns. */
@Internal
@NullMarked
package org.qsdp.job.input.parquet;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
