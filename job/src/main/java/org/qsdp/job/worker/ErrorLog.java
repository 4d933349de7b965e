package org.qsdp.job.worker;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.qsdp.job.Terminal;

/**
 * Prints stack traces on standard error, which every cluster manager keeps. The log4j settings of a
 * quiet run would drop them.
 */
final class ErrorLog {
  private ErrorLog() {}

  /** Prints the line and the trace in one piece, so that other tasks' output does not cut in. */
  static void print(String line, Throwable failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    StringBuilder text = new StringBuilder(Terminal.line(line)).append('\n');
    for (String each : trace.toString().lines().toList()) {
      // An exception's message may quote a user's file.
      text.append(each.startsWith("\t") ? "\t" : "").append(Terminal.line(each)).append('\n');
    }
    System.err.print(text);
  }
}
