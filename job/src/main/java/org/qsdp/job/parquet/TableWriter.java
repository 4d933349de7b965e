package org.qsdp.job.parquet;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/** Writes rows to a Parquet file, holding one row group at most. It does not close the stream. */
public final class TableWriter {
  private static final int ROW_GROUP_BYTES = 1 << 23;

  private final ParquetFileWriter file;
  private final List<ColumnBuffer> leaves;
  private long rows;

  public TableWriter(OutputStream out, MessageType schema) throws IOException {
    file =
        new ParquetFileWriter(
            new Target(out),
            schema,
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            0,
            0x40,
            0x40,
            false);
    file.start();
    leaves = schema.getColumns().stream().map(ColumnBuffer::new).toList();
  }

  /** The leaf columns in the schema's order. The caller adds each row to all of them. */
  public List<ColumnBuffer> leaves() {
    return leaves;
  }

  public void endRow() throws IOException {
    rows++;
    long bytes = 0;
    for (ColumnBuffer leaf : leaves) {
      bytes += leaf.endRow();
    }
    if (bytes >= ROW_GROUP_BYTES) {
      flush();
    }
  }

  /** Writes the last rows and the footer. */
  public void finish(Map<String, String> metadata) throws IOException {
    flush();
    file.end(metadata);
  }

  private void flush() throws IOException {
    if (rows > 0) {
      file.startBlock(rows);
      for (ColumnBuffer leaf : leaves) {
        leaf.flush(file);
      }
      file.endBlock();
      rows = 0;
    }
  }

  /** A stream in the form that Parquet wants. */
  private static final class Target extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Target(OutputStream out) {
      this.out = out;
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      out.write(bytes, from, length);
      position += length;
    }
  }
}
