package org.qsdp.job.parquet;

import java.nio.ByteBuffer;
import org.apache.parquet.column.Encoding;

/**
 * A data page, decompressed.
 *
 * @param count its values, with the nulls
 * @param values those that are not null
 */
record Page(
    int count,
    LevelRuns repetitions,
    LevelRuns definitions,
    ByteBuffer values,
    Encoding encoding) {}
