package org.qsdp.job.results;

/**
 * Something odd in one asset's history.
 *
 * @param date in ISO form
 * @param kind one word for the check that found it, such as {@code jump}
 */
public record DataWarning(String asset, String date, String kind, String message) {}
