package org.qsdp.job.table;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.qsdp.io.InputException;
import org.qsdp.job.storage.Location;
import org.qsdp.job.table.date.InstantDates;

/** The files of a Parquet table, as one sheet whose first row holds the names of the columns. */
final class ParquetTable implements Table {
  private final Location root;
  private final List<? extends Location> files;
  private final InstantDates dates;
  private final List<String> header;
  private int file;
  private ParquetPart part;
  private ParquetPart.Block block;
  private int rowInBlock = -1;
  private long rowInFile = -1;
  private boolean opened;

  ParquetTable(Location root, List<? extends Location> files, InstantDates dates)
      throws IOException {
    this.root = root;
    this.files = files;
    this.dates = dates;
    part = new ParquetPart(root, files.get(0), dates);
    header = part.header();
    block =
        new ParquetPart.Block(
            1,
            header.stream()
                .<ParquetColumn>map(name -> new ParquetColumn.Texts(new String[] {name}))
                .toList());
  }

  @Override
  public String name() {
    return root.name();
  }

  @Override
  public boolean nextSheet() {
    boolean first = !opened;
    opened = true;
    return first;
  }

  @Override
  public String sheetName() {
    return "";
  }

  @Override
  public boolean nextRow() throws IOException {
    do {
      if (++rowInBlock >= block.rows() && !nextBlock()) {
        return false;
      }
      rowInFile++;
    } while (width() == 0);
    return true;
  }

  private boolean nextBlock() throws IOException {
    rowInBlock = 0;
    block = part.next(header);
    while (block.rows() == 0 && file + 1 < files.size()) {
      part = new ParquetPart(root, files.get(++file), dates);
      rowInFile = 0;
      if (!Set.copyOf(part.header()).equals(Set.copyOf(header))) {
        throw InputException.invalid(
            files.get(file) + " has other columns than " + files.get(0) + ".");
      }
      block = part.next(header);
    }
    if (block.rows() == 0 && dates.lookShifted()) {
      throw InputException.invalid(
          root
              + ": In UTC the timestamps fall on Sundays and never on Fridays, so they were written"
              + " in another zone. Name it, as in --time-zone Europe/Berlin.");
    }
    return block.rows() > 0;
  }

  @Override
  public int width() {
    int width = header.size();
    while (width > 0 && isEmpty(block.columns().get(width - 1))) {
      width--;
    }
    return width;
  }

  private boolean isEmpty(ParquetColumn column) {
    return column.isUnknown(rowInBlock) && column.text(rowInBlock).isEmpty();
  }

  @Override
  public String text(int column) {
    return column < header.size() ? block.columns().get(column).text(rowInBlock) : "";
  }

  @Override
  public boolean isUnknown(int column) {
    return column >= header.size() || block.columns().get(column).isUnknown(rowInBlock);
  }

  @Override
  public boolean isNumber(int column) {
    return column < header.size() && !Double.isNaN(block.columns().get(column).number(rowInBlock));
  }

  @Override
  public double number(int column, String columnName) {
    double value = block.columns().get(column).number(rowInBlock);
    if (Double.isNaN(value) && !isUnknown(column)) {
      throw error(
          "%s in column \"%s\" is not a number."
              .formatted(InputException.quote(text(column)), columnName));
    }
    return value;
  }

  @Override
  public String place() {
    return files.get(file) + (rowInFile == 0 ? "" : ", row " + rowInFile);
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public boolean isPartition(int column) {
    return column < header.size() && part.isPartition(header.get(column));
  }

  @Override
  public void close() {}
}
