package org.qsdp.job.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;

/** Java serialisation that finds classes through qsdp's class loader, whatever thread it is in. */
final class JavaBytes {
  private JavaBytes() {}

  /** Writes the value, and leaves the stream open. */
  static void write(Object value, OutputStream out) throws IOException {
    ObjectOutputStream objects = new ObjectOutputStream(out);
    objects.writeObject(value);
    objects.flush();
  }

  /** Reads one value, and nothing after it. */
  static Object read(InputStream in) throws IOException {
    try {
      return new ObjectInputStream(in).readObject();
    } catch (ClassNotFoundException missing) {
      throw new IOException("The driver and an executor have different jars of qsdp.", missing);
    }
  }

  static byte[] encode(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    write(value, bytes);
    return bytes.toByteArray();
  }

  static Object decode(byte[] bytes) throws IOException {
    return read(new ByteArrayInputStream(bytes));
  }
}
