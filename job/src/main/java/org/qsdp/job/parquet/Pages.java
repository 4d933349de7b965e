package org.qsdp.job.parquet;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.problem.MemoryNeed;

/** The pages of one column chunk, each read and decompressed when the decoder asks for it. */
final class Pages implements PageReader, Closeable {
  private final Source source;
  private final ColumnChunkMetaData chunk;
  private final PageStart start;
  private final Consumer<PageStart> landmarks;
  private final CompressionCodecFactory codecs = new CodecFactory(new Configuration(false), 0);
  private final Window in;
  private long rows;
  private long values;

  Pages(Source source, ColumnChunkMetaData chunk, PageStart start, Consumer<PageStart> landmarks) {
    this.source = source;
    this.chunk = chunk;
    this.start = start;
    this.landmarks = landmarks;
    in = new Window(source, chunk.getStartingPos());
    rows = start.rowsBefore();
    values = start.valuesBefore();
  }

  /** The rows whose first value the cursor has left behind. */
  long rows() {
    return rows;
  }

  void countRow() {
    rows++;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getValueCount() - start.valuesBefore();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = readHeader();
      DictionaryPage dictionary = null;
      if (header.getType() == PageType.DICTIONARY_PAGE) {
        int size = header.getDictionary_page_header().getNum_values();
        if (size > header.getUncompressed_page_size()) {
          throw new IOException("a dictionary claims more entries than it has bytes.");
        }
        dictionary = new DictionaryPage(body(header), size, Encoding.PLAIN);
      }
      if (dictionary == null || start.offset() > in.position()) {
        in.seek(start.offset());
      }
      return dictionary;
    } catch (IOException damage) {
      throw ParquetFile.damaged(source, damage);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      landmarks.accept(new PageStart(in.position(), rows, values));
      PageHeader header = readHeader();
      DataPage page =
          header.getType() == PageType.DATA_PAGE_V2 ? version2(header) : version1(header);
      values += page.getValueCount();
      return page;
    } catch (IOException damage) {
      throw ParquetFile.damaged(source, damage);
    }
  }

  @Override
  public void close() {
    codecs.release();
    in.close();
  }

  private PageHeader readHeader() throws IOException {
    PageHeader header = Util.readPageHeader(in);
    if (header.getCompressed_page_size() > chunk.getTotalSize()) {
      throw new IOException("a page is larger than its column.");
    }
    long size = header.getUncompressed_page_size();
    if (size > Runtime.getRuntime().maxMemory() / 3) {
      throw InputException.tooLarge(
          source.name()
              + " has a page of "
              + MemoryNeed.describe(size)
              + ". Raise spark.executor.memory, or in local mode --driver-memory.");
    }
    return header;
  }

  private DataPage version1(PageHeader header) throws IOException {
    DataPageHeader data = header.getData_page_header();
    return new DataPageV1(
        body(header),
        data.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        Encoding.valueOf(data.getRepetition_level_encoding().name()),
        Encoding.valueOf(data.getDefinition_level_encoding().name()),
        Encoding.valueOf(data.getEncoding().name()));
  }

  /** A version 2 page keeps its levels outside the compressed part. */
  private DataPage version2(PageHeader header) throws IOException {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    int levels = data.getRepetition_levels_byte_length() + data.getDefinition_levels_byte_length();
    byte[] page = stored(header);
    int split = data.getRepetition_levels_byte_length();
    BytesInput repetitions = BytesInput.from(page, 0, split);
    BytesInput definitions = BytesInput.from(page, split, levels - split);
    BytesInput stored = BytesInput.from(page, levels, page.length - levels);
    return DataPageV2.uncompressed(
        data.getNum_rows(),
        data.getNum_nulls(),
        data.getNum_values(),
        repetitions,
        definitions,
        Encoding.valueOf(data.getEncoding().name()),
        data.isIs_compressed()
            ? expand(stored, header.getUncompressed_page_size() - levels)
            : stored,
        null);
  }

  private BytesInput body(PageHeader header) throws IOException {
    return expand(BytesInput.from(stored(header)), header.getUncompressed_page_size());
  }

  private BytesInput expand(BytesInput stored, int size) throws IOException {
    if (chunk.getCodec() == CompressionCodecName.UNCOMPRESSED || size == 0) {
      return stored;
    }
    // The decompressor's result is lazy, and valid only until its next use.
    return BytesInput.from(
        codecs.getDecompressor(chunk.getCodec()).decompress(stored, size).toByteArray());
  }

  private byte[] stored(PageHeader header) throws IOException {
    int length = header.getCompressed_page_size();
    if (length < 0 || length > Runtime.getRuntime().maxMemory() / 2) {
      throw new IOException("a page claims to have " + length + " bytes.");
    }
    byte[] bytes = new byte[length];
    new DataInputStream(in).readFully(bytes);
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw new IOException("a page fails its checksum.");
      }
    }
    return bytes;
  }
}
