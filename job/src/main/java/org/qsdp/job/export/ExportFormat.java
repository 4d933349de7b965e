package org.qsdp.job.export;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.qsdp.io.matrix.MatrixWriter;

/** The kinds of file that a matrix is exported to. */
public enum ExportFormat {
  CSV,
  XLSX;

  void write(OutputStream out, List<String> labels, int order, double[] rowMajor)
      throws IOException {
    if (this == XLSX) {
      MatrixWriter.xlsx(out, labels, order, rowMajor);
    } else {
      Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
      MatrixWriter.csv(text, labels, order, rowMajor);
      text.flush();
    }
  }

  /** The name on the command line, and the extension. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
