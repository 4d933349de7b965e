package org.qsdp.job.parquet;

import java.io.Serializable;

/**
 * A place in a column chunk from which reading can begin.
 *
 * @param rowsBefore the rows that begin before the page; the last may run on into it
 */
public record PageStart(long offset, long rowsBefore, long valuesBefore) implements Serializable {}
