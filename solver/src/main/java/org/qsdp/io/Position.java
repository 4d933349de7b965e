package org.qsdp.io;

/**
 * Where an instance starts, so that a reader can be opened there.
 *
 * @param index the number of instances before it in the file
 * @param offset in JSON Lines, the bytes of unpacked UTF-8 text before it; otherwise 0
 * @param line in JSON Lines, its line number; otherwise 1
 */
public record Position(long index, long offset, long line) {
  public static final Position START = new Position(0, 0, 1);
}
