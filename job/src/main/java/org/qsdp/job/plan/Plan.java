package org.qsdp.job.plan;

import java.util.List;
import java.util.Map;

/**
 * A workload, and what a resumed run must find unchanged.
 *
 * @param inputs a stamp of each input, by its name; see {@link Entry#stamp}
 * @param settings the command's own options that decide results, such as {@code --window}
 * @param notes lines for the summary, such as the files that were skipped
 */
public record Plan(
    Workload workload,
    Map<String, String> inputs,
    Map<String, String> settings,
    List<String> notes) {}
