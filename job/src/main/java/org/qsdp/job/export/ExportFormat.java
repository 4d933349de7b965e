package org.qsdp.job.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Locale;
import org.qsdp.io.matrix.MatrixWriter;

/** The kinds of file that a matrix is exported to. */
public enum ExportFormat {
  CSV,
  XLSX,
  /** A CSV file with one pair a line. */
  PAIRS,
  NPY;

  void write(OutputStream out, MatrixWriter.Block block) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    switch (this) {
      case CSV -> MatrixWriter.csv(text, block);
      case XLSX -> MatrixWriter.xlsx(out, block);
      case PAIRS -> MatrixWriter.pairs(text, block);
      case NPY -> MatrixWriter.npy(out, block);
    }
    text.flush();
  }

  /** The format of the loadings that go with a matrix in this one. */
  ExportFormat ofLoadings() {
    return this == PAIRS ? CSV : this;
  }

  /** The end of a file's name, with its point. */
  String extension() {
    return "." + ofLoadings();
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
