package org.qsdp.job.table;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.qsdp.io.Source;
import org.qsdp.io.table.TableReader;

/** A CSV file or a workbook, through the reader that also serves matrices. */
final class TextTable implements Table {
  private final String name;
  private final TableReader reader;

  TextTable(Source source) throws IOException {
    this.name = source.name();
    this.reader = TableReader.open(source);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean nextSheet() throws IOException {
    return reader.nextSheet();
  }

  @Override
  public String sheetName() {
    return reader.sheetName();
  }

  @Override
  public boolean nextRow() throws IOException {
    return reader.nextRow();
  }

  @Override
  public int width() {
    return reader.row().width();
  }

  @Override
  public String text(int column) {
    return reader.row().text(column);
  }

  @Override
  public boolean isUnknown(int column) {
    return reader.row().isUnknown(column);
  }

  @Override
  public boolean isNumber(int column) {
    return reader.row().isNumber(column);
  }

  @Override
  public double number(int column, String columnName) {
    return reader.row().number(column, columnName);
  }

  @Override
  public String place() {
    String unit = sheetName().isEmpty() ? "line " : "sheet \"" + sheetName() + "\", row ";
    return name + ", " + unit + reader.row().line();
  }

  @Override
  public List<String> warnings() {
    return reader.warnings();
  }

  @Override
  public LocalDate serialOrigin() {
    return reader.serialOrigin();
  }

  @Override
  public void requireCalculated() {
    reader.row().requireCalculated();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
