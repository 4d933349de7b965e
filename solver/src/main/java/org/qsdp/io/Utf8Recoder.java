package org.qsdp.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Turns UTF-16 or UTF-32 into UTF-8, the one encoding that the parsers know. */
final class Utf8Recoder extends BlockStream {
  private final Reader reader;
  private final Charset charset;
  private final Place place;
  private final char[] characters = new char[1 << 13];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Recoder(InputStream in, Charset charset, Place place) {
    this.reader = new InputStreamReader(in, charset.newDecoder());
    this.charset = charset;
    this.place = place;
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    if (!pending.hasRemaining() && !refill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(buffer, from, count);
    return count;
  }

  private boolean refill() throws IOException {
    try {
      int count = reader.read(characters, 0, characters.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(characters[count - 1])) {
        characters[count++] = (char) reader.read();
      }
      pending = ByteBuffer.wrap(new String(characters, 0, count).getBytes(UTF_8));
      return true;
    } catch (CharacterCodingException e) {
      throw place.invalid("The file starts as " + charset + " text, but does not go on so.");
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
