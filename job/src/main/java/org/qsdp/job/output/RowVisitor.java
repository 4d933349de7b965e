package org.qsdp.job.output;

import java.io.IOException;
import org.qsdp.job.results.ResultRow;

/** Takes the rows of a table in turn. */
@FunctionalInterface
public interface RowVisitor {
  /** Takes a row, which it may keep and change. */
  void visit(ResultRow row) throws IOException;
}
