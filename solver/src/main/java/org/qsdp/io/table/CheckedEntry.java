package org.qsdp.io.table;

import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.qsdp.io.Place;
import org.qsdp.io.bytes.BlockStream;

/** An entry of a zip file, held to its checksum, which {@link ZipFile} leaves unchecked. */
final class CheckedEntry extends BlockStream {
  private final CheckedInputStream in;
  private final long checksum;
  private final Place place;

  CheckedEntry(ZipFile zip, ZipEntry entry, Place place) throws IOException {
    this.in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
    this.checksum = entry.getCrc();
    this.place = place;
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    try {
      int count = in.read(buffer, from, length);
      if (count < 0 && in.getChecksum().getValue() != checksum) {
        throw XmlPart.damaged(place, "a checksum is wrong");
      }
      return count;
    } catch (ZipException | EOFException e) {
      throw XmlPart.damaged(place, e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
