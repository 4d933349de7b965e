package org.qsdp.job.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.schema.MessageType;
import org.qsdp.io.InputException;
import org.qsdp.job.parquet.encoding.Damage;
import org.qsdp.job.storage.Preloaded;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * What the end of a Parquet file says. Nothing in it is held against the file until it is needed,
 * so a column of a type, codec or cipher that we do not know is harmless if it is not read.
 *
 * @param file with its last bytes in memory, the footer among them
 * @param start the footer's offset
 */
record Footer(
    Preloaded file,
    long start,
    MessageType schema,
    Map<String, String> metadata,
    List<Footer.Group> groups) {

  /** The first read takes this much of a file's end, and so all of a small file. */
  static final int FIRST_READ = 1 << 16;

  /** It takes this share of the file besides: twice what the footer of our results needs. */
  private static final int FIRST_SHARE = 512;

  private static final int LARGEST_FIRST_READ = 1 << 21;
  private static final int LARGEST_FOOTER = 1 << 27;
  private static final int MAGIC = 0x31524150; // "PAR1"
  private static final int ENCRYPTED_MAGIC = 0x45524150; // "PARE"

  /** The footer's length, and the magic number. */
  private static final int TRAILER = 8;

  /** A row group, with its chunks by their columns' paths. */
  record Group(long rows, Map<List<String>, Chunk> chunks) {}

  /**
   * One column of a row group.
   *
   * @param values with the nulls
   */
  record Chunk(
      long start,
      long size,
      long values,
      boolean isAllNull,
      CompressionCodec codec,
      boolean isEncrypted) {
    long end() {
      return start + size;
    }
  }

  /** Takes one request, or two for a long footer. */
  static Footer read(Preloaded unread) throws IOException {
    long size = unread.size();
    if (size < 2 * TRAILER) {
      throw notParquet(unread);
    }
    int guess = (int) Math.min(size, Math.min(FIRST_READ + size / FIRST_SHARE, LARGEST_FIRST_READ));
    Preloaded file = unread.holding(size - guess, guess);
    ByteBuffer trailer =
        ByteBuffer.wrap(file.open(size - TRAILER).readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
    int length = trailer.getInt();
    int magic = trailer.getInt();
    if (magic == ENCRYPTED_MAGIC) {
      throw ParquetErrors.unsupported(file, "encryption", "without it");
    }
    if (magic != MAGIC || length <= 0 || length > Math.min(size - TRAILER, LARGEST_FOOTER)) {
      throw notParquet(file);
    }
    long start = size - TRAILER - length;
    if (length + TRAILER > guess) {
      file = file.holding(start, length + TRAILER);
    }
    try {
      FileMetaData stored = new FileMetaData();
      decode(stored, file.open(start, length), length);
      return of(file, start, stored);
    } catch (IOException | RuntimeException | StackOverflowError damage) {
      throw ParquetErrors.damaged(file, "the footer", damage);
    }
  }

  /** Reads a Thrift structure. A length in it above the limit is refused, and not allocated. */
  static void decode(TBase<?, ?> structure, InputStream in, long limit) throws IOException {
    try {
      structure.read(new TCompactProtocol(new TIOStreamTransport(in), limit, limit));
    } catch (TException | StackOverflowError damage) {
      throw new IOException(damage);
    }
  }

  Chunk chunk(int group, ColumnDescriptor column) {
    Chunk chunk = groups.get(group).chunks.get(List.of(column.getPath()));
    if (chunk == null) {
      throw ParquetErrors.damaged(file, column, new Damage("a row group is missing."));
    }
    return chunk;
  }

  private static Footer of(Preloaded file, long start, FileMetaData stored) throws IOException {
    List<Group> groups = new ArrayList<>();
    for (RowGroup group : stored.getRow_groups()) {
      Map<List<String>, Chunk> chunks = new HashMap<>();
      for (ColumnChunk chunk : group.getColumns()) {
        if (chunk.isSetMeta_data()) {
          chunks.put(chunk.getMeta_data().getPath_in_schema(), chunkOf(chunk));
        }
      }
      if (group.getNum_rows() < 0) {
        throw new Damage("a row group has fewer than no rows.");
      }
      groups.add(new Group(group.getNum_rows(), chunks));
    }
    Map<String, String> metadata = new HashMap<>();
    if (stored.isSetKey_value_metadata()) {
      stored.getKey_value_metadata().stream()
          .filter(pair -> pair.isSetValue())
          .forEach(pair -> metadata.put(pair.getKey(), pair.getValue()));
    }
    return new Footer(file, start, schemaOf(stored), metadata, groups);
  }

  private static Chunk chunkOf(ColumnChunk chunk) {
    ColumnMetaData data = chunk.getMeta_data();
    long dictionary = data.getDictionary_page_offset();
    long first = data.getData_page_offset();
    return new Chunk(
        dictionary > 0 && dictionary < first ? dictionary : first,
        data.getTotal_compressed_size(),
        data.getNum_values(),
        data.isSetStatistics()
            && data.getStatistics().isSetNull_count()
            && data.getStatistics().getNull_count() == data.getNum_values(),
        data.getCodec(),
        chunk.isSetCrypto_metadata());
  }

  /** A logical type that is newer than Spark's Parquet library leaves its column as stored. */
  private static MessageType schemaOf(FileMetaData stored) throws IOException {
    for (SchemaElement element : stored.getSchema()) {
      if (element.isSetLogicalType() && element.getLogicalType().getSetField() == null) {
        element.unsetLogicalType();
      }
    }
    FileMetaData bare = new FileMetaData(stored.getVersion(), stored.getSchema(), 0, List.of());
    return new ParquetMetadataConverter().fromParquetMetadata(bare).getFileMetaData().getSchema();
  }

  private static InputException notParquet(Preloaded file) {
    return InputException.invalid(
        file.name()
            + " does not end as a Parquet file does. It is cut short or in another format.");
  }
}
