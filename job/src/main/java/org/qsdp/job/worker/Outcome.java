package org.qsdp.job.worker;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a task tells the driver.
 *
 * @param failed the rows that are not optimal
 * @param error why the batch's file was not written, if it was not
 * @param inputError whether the error lay in reading an input, which need not trouble other batches
 */
public record Outcome(
    int batch, long rows, long failed, double seconds, @Nullable String error, boolean inputError)
    implements Serializable {}
