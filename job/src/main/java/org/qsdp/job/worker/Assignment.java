package org.qsdp.job.worker;

import java.io.Serializable;
import java.util.Map;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;

/**
 * What a driver sends to each executor, once.
 *
 * @param session tells this driver's tasks from those of earlier attempts at the run
 * @param hadoop the driver's {@link Storage#settings}
 * @param threads the cores that each task has
 * @param sharesDriver whether tasks run in the driver's JVM, as in local mode
 * @param speculative whether two attempts at a batch may be alive at once
 */
public record Assignment(
    String session,
    String output,
    Map<String, String> hadoop,
    Workload workload,
    SolveOptions options,
    int threads,
    boolean sharesDriver,
    boolean speculative)
    implements Serializable {}
