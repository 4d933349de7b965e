package org.qsdp.job.parquet.encoding;

import java.nio.ByteBuffer;
import org.apache.parquet.column.Encoding;

/**
 * A data page, decompressed. Its readers work on duplicates of the buffers, so it can be shared.
 *
 * @param count its values, with the nulls
 * @param values those that are not null
 */
public record DataPage(
    int count,
    ByteBuffer repetitions,
    ByteBuffer definitions,
    ByteBuffer values,
    Encoding encoding) {}
