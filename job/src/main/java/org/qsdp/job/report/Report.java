package org.qsdp.job.report;

import java.io.IOException;
import org.qsdp.job.results.OutputFolder;
/** What is said of a run beyond its counts. */
public final class Report {
  private Report() {}

  /** Writes report.html. A run calls this once run.json is final, and only warns if it fails. */
  public static void write(OutputFolder folder) throws IOException {}

  /** The lines that follow the summary on the terminal, such as a sweep's table; may be empty. */
  public static String table(OutputFolder folder) throws IOException {
    return "";
  }
}
