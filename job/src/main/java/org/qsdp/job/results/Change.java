package org.qsdp.job.results;

import org.jspecify.annotations.Nullable;

/**
 * An off-diagonal pair that moved, on the correlation scale.
 *
 * @param row from 0, and less than the column
 * @param before null where the entry was unknown
 */
public record Change(int row, int column, @Nullable Double before, double after) {}
