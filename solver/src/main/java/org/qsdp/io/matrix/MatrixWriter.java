package org.qsdp.io.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.qsdp.io.cell.FormulaGuard;

/**
 * Writes a square matrix so that it reads back bit for bit, with labels that stay text. The labels
 * may be an empty list, NaN is an empty cell, and the caller closes the stream.
 */
public final class MatrixWriter {
  private MatrixWriter() {}

  /** The layout of pandas: an empty corner, labels across and down, and the shortest digits. */
  public static void csv(Appendable out, List<String> labels, int n, double[] rowMajor)
      throws IOException {
    requireSquare(labels, n, rowMajor);
    StringBuilder line = new StringBuilder();
    if (!labels.isEmpty()) {
      line.append(corner(labels));
      labels.forEach(label -> line.append(',').append(csvCell(label)));
      out.append(line.append('\n'));
    }
    for (int i = 0; i < n; i++) {
      line.setLength(0);
      if (!labels.isEmpty()) {
        line.append(csvCell(labels.get(i))).append(',');
      }
      for (int j = 0; j < n; j++) {
        line.append(number(rowMajor[i * n + j]));
        line.append(j == n - 1 ? '\n' : ',');
      }
      out.append(line);
    }
  }

  /**
   * The long form: a line for each entry on or above the diagonal. Rows without labels are numbered
   * from 1.
   */
  public static void pairs(Appendable out, List<String> labels, int n, double[] rowMajor)
      throws IOException {
    requireSquare(labels, n, rowMajor);
    List<String> cells =
        IntStream.range(0, n)
            .mapToObj(i -> labels.isEmpty() ? Integer.toString(i + 1) : csvCell(labels.get(i)))
            .toList();
    out.append("label_1,label_2,value\n");
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        out.append(cells.get(i) + "," + cells.get(j) + "," + number(rowMajor[i * n + j]) + "\n");
      }
    }
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }

  /** NumPy's .npy, version 1.0: doubles, row by row. It has no place for the labels. */
  public static void npy(OutputStream out, List<String> labels, int n, double[] rowMajor)
      throws IOException {
    requireSquare(labels, n, rowMajor);
    String dictionary =
        "{'descr': '<f8', 'fortran_order': False, 'shape': (%s, %s), }".formatted(n, n);
    // The magic string, the version and the length take 10 bytes, and the data start at byte 128.
    String header = "\223NUMPY\1\0\166\0" + "%-117s".formatted(dictionary) + "\n";
    out.write(header.getBytes(ISO_8859_1));
    ByteBuffer row = ByteBuffer.allocate(Double.BYTES * n).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < n; i++) {
      row.asDoubleBuffer().put(rowMajor, i * n, n);
      out.write(row.array());
    }
  }

  /** Text as one CSV cell. An apostrophe goes before what a spreadsheet would run as a formula. */
  public static String csvCell(String text) {
    String guarded = FormulaGuard.add(text);
    boolean plain = guarded.chars().allMatch(c -> c >= ' ' && ",;|\"".indexOf(c) < 0);
    return plain ? guarded : '"' + guarded.replace("\"", "\"\"") + '"';
  }

  /** One sheet in the same layout. Labels are string cells, which are never formulas. */
  public static void xlsx(OutputStream out, List<String> labels, int n, double[] rowMajor)
      throws IOException {
    requireSquare(labels, n, rowMajor);
    Workbook workbook = new Workbook(out, "qsdp", null);
    Worksheet sheet = workbook.newWorksheet("matrix");
    int margin = labels.isEmpty() ? 0 : 1;
    if (margin > 0) {
      sheet.freezePane(margin, margin);
      String corner = corner(labels);
      if (!corner.isEmpty()) {
        sheet.value(0, 0, corner);
      }
    }
    for (int j = 0; j < labels.size(); j++) {
      sheet.value(0, margin + j, xlsxText(labels.get(j)));
    }
    for (int i = 0; i < n; i++) {
      if (margin > 0) {
        sheet.value(margin + i, 0, xlsxText(labels.get(i)));
      }
      for (int j = 0; j < n; j++) {
        if (!Double.isNaN(rowMajor[i * n + j])) {
          sheet.value(margin + i, margin + j, rowMajor[i * n + j]);
        }
      }
      sheet.flush();
    }
    workbook.finish();
  }

  /** Empty, unless a reader could then take the labels for a first row of entries. */
  private static String corner(List<String> labels) {
    return Labels.looksLikeEntries(labels) ? Labels.CORNER : "";
  }

  /** A workbook spells control characters _xHHHH_, so it has to escape that spelling too. */
  private static String xlsxText(String label) {
    StringBuilder text = new StringBuilder();
    for (char c : label.replaceAll("_(?=x[0-9A-Fa-f]{4})", "_x005F_").toCharArray()) {
      text.append(c < ' ' && c != '\n' && c != '\t' ? "_x%04X_".formatted((int) c) : c);
    }
    return text.toString();
  }

  private static void requireSquare(List<String> labels, int n, double[] rowMajor) {
    if (rowMajor.length != (long) n * n || (!labels.isEmpty() && labels.size() != n)) {
      throw new IllegalArgumentException(
          "%s numbers and %s labels do not make a matrix of order %s."
              .formatted(rowMajor.length, labels.size(), n));
    }
  }
}
