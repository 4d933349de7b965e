package org.qsdp.job.parquet;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.InputException;
import org.qsdp.job.parquet.encoding.Codecs;
import org.qsdp.job.parquet.encoding.Damage;
import org.qsdp.job.parquet.encoding.DataPage;
import org.qsdp.job.parquet.encoding.PageValues;
import org.qsdp.job.storage.FileWindow;
import org.qsdp.job.storage.Preloaded;
import org.qsdp.problem.MemoryNeed;

/**
 * The pages of one column chunk, each read and decompressed when it is asked for. An exception from
 * here means damage, unless it is an {@code UncheckedIOException} from {@link FileWindow}.
 */
final class Pages implements Closeable {
  /** A page is held as stored, expanded and decoded, so it may have this share of the heap. */
  private static final int HEAP_SHARE = 3;

  /** The longest statistic that a page's header may hold. */
  private static final int LARGEST_HEADER = 1 << 24;

  private final Preloaded file;
  private final ColumnDescriptor column;
  private final Footer.Chunk chunk;
  private final FileWindow in;

  Pages(Preloaded file, ColumnDescriptor column, Footer.Chunk chunk) {
    if (chunk.isEncrypted()) {
      throw ParquetErrors.unsupported(file, "encryption of " + column.getPath()[0], "without it");
    }
    if (!Codecs.canExpand(chunk.codec())) {
      throw ParquetErrors.unsupported(
          file, "the codec " + chunk.codec(), "with Snappy or Zstandard");
    }
    this.file = file;
    this.column = column;
    this.chunk = chunk;
    in = new FileWindow(file, chunk.start(), chunk.end());
  }

  /** The values in the chunk, with the nulls. */
  long values() {
    return chunk.values();
  }

  /** The offset of the next page. */
  long position() {
    return in.position();
  }

  /** Reads the chunk's dictionary, if it has one, and goes on to the data page at this offset. */
  PageValues.@Nullable Entries begin(long offset) throws IOException {
    PageHeader header = readHeader();
    if (header.getType() != PageType.DICTIONARY_PAGE) {
      in.seek(offset);
      return null;
    }
    int size = header.getDictionary_page_header().getNum_values();
    ByteBuffer entries = expand(stored(header), header.getUncompressed_page_size());
    if (size > entries.remaining()) {
      throw new Damage("a dictionary claims more entries than it has bytes.");
    }
    if (offset > in.position()) {
      in.seek(offset);
    }
    return new PageValues.Entries(entries, size, column);
  }

  DataPage next() throws IOException {
    PageHeader header = readHeader();
    while (header.getType() == PageType.INDEX_PAGE) {
      stored(header);
      header = readHeader();
    }
    return shared(header);
  }

  private DataPage shared(PageHeader header) throws IOException {
    if (header.getUncompressed_page_size() < LargePages.SMALLEST) {
      return read(header);
    }
    long end = in.position() + header.getCompressed_page_size();
    DataPage page = LargePages.get(new LargePages.Key(file, end), () -> read(header));
    in.seek(end);
    return page;
  }

  @Override
  public void close() {
    in.close();
  }

  private DataPage read(PageHeader header) throws IOException {
    return header.getType() == PageType.DATA_PAGE_V2 ? version2(header) : version1(header);
  }

  private PageHeader readHeader() throws IOException {
    PageHeader header = new PageHeader();
    try {
      Footer.decode(header, in, Math.min(file.size(), LARGEST_HEADER));
    } catch (IOException failure) {
      // Thrift reads a value that its enumeration lacks as no value.
      if (String.valueOf(failure.getMessage()).contains("Required field 'encoding'")) {
        throw ParquetErrors.unsupported(file, "a new kind of encoding", "with plain encoding");
      }
      throw failure;
    }
    if (header.getCompressed_page_size() > Math.min(chunk.size(), file.size())) {
      throw new Damage("a page is larger than its column.");
    }
    long size = Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size());
    if (size > Runtime.getRuntime().maxMemory() / HEAP_SHARE) {
      throw InputException.tooLarge(
          file.name()
              + " has a page of "
              + MemoryNeed.describe(size)
              + ". Raise spark.executor.memory, or in local mode --driver-memory.");
    }
    return header;
  }

  /** A version 1 page is compressed whole, and each kind of level follows its own length. */
  private DataPage version1(PageHeader header) throws IOException {
    DataPageHeader data = header.getData_page_header();
    ByteBuffer body = expand(stored(header), header.getUncompressed_page_size());
    ByteBuffer repetitions =
        levels(body, data.getRepetition_level_encoding(), column.getMaxRepetitionLevel());
    ByteBuffer definitions =
        levels(body, data.getDefinition_level_encoding(), column.getMaxDefinitionLevel());
    return new DataPage(
        data.getNum_values(),
        repetitions,
        definitions,
        body.slice(),
        Encoding.valueOf(data.getEncoding().name()));
  }

  /** A version 2 page keeps its levels outside the compressed part. */
  private DataPage version2(PageHeader header) throws IOException {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    ByteBuffer body = stored(header);
    ByteBuffer repetitions = take(body, data.getRepetition_levels_byte_length());
    ByteBuffer definitions = take(body, data.getDefinition_levels_byte_length());
    int size = header.getUncompressed_page_size() - body.position();
    return new DataPage(
        data.getNum_values(),
        repetitions,
        definitions,
        data.isIs_compressed() ? expand(body.slice(), size) : body.slice(),
        Encoding.valueOf(data.getEncoding().name()));
  }

  private ByteBuffer levels(
      ByteBuffer body, org.apache.parquet.format.Encoding encoding, int maxLevel) {
    if (maxLevel > 0 && encoding != org.apache.parquet.format.Encoding.RLE) {
      throw ParquetErrors.unsupported(
          file, "levels in the obsolete encoding " + encoding, "with a current library");
    }
    return take(body, maxLevel == 0 ? 0 : body.order(ByteOrder.LITTLE_ENDIAN).getInt());
  }

  private static ByteBuffer take(ByteBuffer body, int length) {
    ByteBuffer part = body.slice(body.position(), length);
    body.position(body.position() + length);
    return part;
  }

  private ByteBuffer expand(ByteBuffer stored, int size) throws IOException {
    return Codecs.expand(chunk.codec(), stored, size);
  }

  private ByteBuffer stored(PageHeader header) throws IOException {
    byte[] bytes = new byte[header.getCompressed_page_size()];
    new DataInputStream(in).readFully(bytes);
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw new Damage("a page fails its checksum.");
      }
    }
    return ByteBuffer.wrap(bytes);
  }
}
