package org.qsdp.job.parquet;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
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
import org.xerial.snappy.Snappy;

/**
 * The pages of one column chunk, each read and decompressed when it is asked for. An {@code
 * IOException} from here means damage; see {@link FileWindow}.
 */
final class Pages implements Closeable {
  private final Source source;
  private final ColumnDescriptor column;
  private final ColumnChunkMetaData chunk;
  private final CompressionCodecFactory codecs = new CodecFactory(new Configuration(false), 0);
  private final FileWindow in;

  Pages(Source source, ColumnDescriptor column, ColumnChunkMetaData chunk) {
    this.source = source;
    this.column = column;
    this.chunk = chunk;
    in = new FileWindow(source, chunk.getStartingPos());
  }

  /** The values in the chunk, with the nulls. */
  long values() {
    return chunk.getValueCount();
  }

  /** The offset of the next page. */
  long position() {
    return in.position();
  }

  /** Reads the chunk's dictionary, if it has one, and goes on to the data page at this offset. */
  @Nullable Dictionary begin(long offset) throws IOException {
    PageHeader header = readHeader();
    if (header.getType() != PageType.DICTIONARY_PAGE) {
      in.seek(offset);
      return null;
    }
    int size = header.getDictionary_page_header().getNum_values();
    if (size > header.getUncompressed_page_size()) {
      throw new IOException("a dictionary claims more entries than it has bytes.");
    }
    ByteBuffer entries = expand(stored(header), header.getUncompressed_page_size());
    if (offset > in.position()) {
      in.seek(offset);
    }
    return Encoding.PLAIN.initDictionary(
        column, new DictionaryPage(BytesInput.from(entries), size, Encoding.PLAIN));
  }

  DataPage next() throws IOException {
    PageHeader header = readHeader();
    if (header.getUncompressed_page_size() < LargePages.SMALLEST) {
      return read(header);
    }
    long end = in.position() + header.getCompressed_page_size();
    DataPage page = LargePages.get(new LargePages.Key(chunk, end), () -> read(header));
    in.seek(end);
    return page;
  }

  @Override
  public void close() {
    codecs.release();
    in.close();
  }

  private DataPage read(PageHeader header) throws IOException {
    return header.getType() == PageType.DATA_PAGE_V2 ? version2(header) : version1(header);
  }

  private PageHeader readHeader() throws IOException {
    PageHeader header = Util.readPageHeader(in);
    if (header.getCompressed_page_size() > chunk.getTotalSize()) {
      throw new IOException("a page is larger than its column.");
    }
    long size = Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size());
    if (size > Runtime.getRuntime().maxMemory() / 3) {
      throw InputException.tooLarge(
          source.name()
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

  private static ByteBuffer levels(
      ByteBuffer body, org.apache.parquet.format.Encoding encoding, int maxLevel)
      throws IOException {
    if (maxLevel > 0 && encoding != org.apache.parquet.format.Encoding.RLE) {
      throw new IOException("its levels are in the obsolete encoding " + encoding + ".");
    }
    return take(body, maxLevel == 0 ? 0 : body.order(ByteOrder.LITTLE_ENDIAN).getInt());
  }

  private static ByteBuffer take(ByteBuffer body, int length) {
    ByteBuffer part = body.slice(body.position(), length);
    body.position(body.position() + length);
    return part;
  }

  private ByteBuffer expand(ByteBuffer stored, int size) throws IOException {
    if (chunk.getCodec() == CompressionCodecName.UNCOMPRESSED || size == 0) {
      return stored;
    }
    if (chunk.getCodec() == CompressionCodecName.SNAPPY) {
      return unsnap(stored, size);
    }
    // The decompressor's result is lazy, and valid only until its next use.
    return ByteBuffer.wrap(
        codecs
            .getDecompressor(chunk.getCodec())
            .decompress(BytesInput.from(stored), size)
            .toByteArray());
  }

  /** Parquet's codec for Snappy would keep two copies of the largest page outside the heap. */
  private static ByteBuffer unsnap(ByteBuffer stored, int size) throws IOException {
    int from = stored.arrayOffset() + stored.position();
    if (Snappy.uncompressedLength(stored.array(), from, stored.remaining()) != size) {
      throw new IOException("a page is not of the size that its header gives.");
    }
    byte[] bytes = new byte[size];
    Snappy.uncompress(stored.array(), from, stored.remaining(), bytes, 0);
    return ByteBuffer.wrap(bytes);
  }

  private ByteBuffer stored(PageHeader header) throws IOException {
    byte[] bytes = new byte[header.getCompressed_page_size()];
    new DataInputStream(in).readFully(bytes);
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw new IOException("a page fails its checksum.");
      }
    }
    return ByteBuffer.wrap(bytes);
  }
}
