package org.qsdp.linalg.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;

/** Memory outside the heap, aligned to a cache line. Its arena frees it. */
public abstract sealed class NativeStorage extends MatrixStorage {
  private static final int CACHE_LINE = 64;

  /** A buffer holds at most 2 GiB, so a large matrix is seen through several. */
  private static final int PAGE_BITS = 27;

  private static final int PAGE = 1 << PAGE_BITS;

  private final long length;
  private final NativeBlocks.Block block;
  private final long address;
  private boolean freed;

  private NativeStorage(long length, int width, boolean zeroed) {
    this.length = length;
    block = NativeBlocks.take(length * width + CACHE_LINE, zeroed);
    address = (block.start().address() + CACHE_LINE - 1) & -CACHE_LINE;
  }

  /**
   * So many zeros, as floats or as doubles.
   *
   * @throws NativeMemoryError if the system refuses the memory
   */
  public static NativeStorage zeros(long length, boolean single) {
    return single ? new Floats(length) : new Doubles(length, true);
  }

  /** Room for this many doubles, with any content. */
  public static NativeStorage scratch(long length) {
    return new Doubles(length, false);
  }

  /** The number of entries. */
  public final long length() {
    return length;
  }

  /** Gives the memory back. Later use fails with an exception, not with a read of freed memory. */
  public void free() {
    freed = true;
    NativeBlocks.giveBack(block);
  }

  /** The address of a double, for a native routine. */
  public final DoublePointer doubles(long index) {
    return new DoublePointer(at(index * Double.BYTES));
  }

  /** The address of a float, for a native routine. */
  public final FloatPointer floats(long index) {
    return new FloatPointer(at(index * Float.BYTES));
  }

  /** The same memory as LAPACK's integer workspace. */
  public final IntPointer integers() {
    return new IntPointer(at(0));
  }

  final int pageCount() {
    return (int) (length >>> PAGE_BITS) + 1;
  }

  final ByteBuffer page(int page, int width) {
    long first = (long) page * PAGE;
    long bytes = Math.max(1, Math.min(PAGE, length - first)) * width;
    BytePointer start = new BytePointer(at(first * width)).capacity(bytes);
    return start.asByteBuffer().order(ByteOrder.nativeOrder());
  }

  private Pointer at(long bytes) {
    if (freed) {
      throw new IllegalStateException("The matrix was freed when its arena closed.");
    }
    return new Address(address + bytes);
  }

  private static int pageOf(long index) {
    return (int) (index >>> PAGE_BITS);
  }

  private static int within(long index) {
    return (int) index & (PAGE - 1);
  }

  private static final class Address extends Pointer {
    Address(long address) {
      this.address = address;
    }
  }

  private static final class Doubles extends NativeStorage {
    private final DoubleBuffer[] pages = new DoubleBuffer[pageCount()];

    Doubles(long length, boolean zeroed) {
      super(length, Double.BYTES, zeroed);
      Arrays.setAll(pages, page -> page(page, Double.BYTES).asDoubleBuffer());
    }

    @Override
    double get(long index) {
      return pages[pageOf(index)].get(within(index));
    }

    @Override
    void set(long index, double value) {
      pages[pageOf(index)].put(within(index), value);
    }

    @Override
    void read(long index, double[] into, int from, int count) {
      int part = Math.min(count, PAGE - within(index));
      pages[pageOf(index)].get(within(index), into, from, part);
      if (part < count) {
        read(index + part, into, from + part, count - part);
      }
    }

    @Override
    void write(long index, double[] values, int from, int count) {
      int part = Math.min(count, PAGE - within(index));
      pages[pageOf(index)].put(within(index), values, from, part);
      if (part < count) {
        write(index + part, values, from + part, count - part);
      }
    }

    @Override
    public boolean isSingle() {
      return false;
    }

    @Override
    public void free() {
      Arrays.fill(pages, DoubleBuffer.allocate(0));
      super.free();
    }
  }

  private static final class Floats extends NativeStorage {
    private final FloatBuffer[] pages = new FloatBuffer[pageCount()];

    Floats(long length) {
      super(length, Float.BYTES, true);
      Arrays.setAll(pages, page -> page(page, Float.BYTES).asFloatBuffer());
    }

    @Override
    double get(long index) {
      return pages[pageOf(index)].get(within(index));
    }

    @Override
    void set(long index, double value) {
      pages[pageOf(index)].put(within(index), (float) value);
    }

    @Override
    void read(long index, double[] into, int from, int count) {
      float[] floats = singleStaging(0, count);
      read(index, floats, 0, count);
      for (int i = 0; i < count; i++) {
        into[from + i] = floats[i];
      }
    }

    @Override
    void read(long index, float[] into, int from, int count) {
      int part = Math.min(count, PAGE - within(index));
      pages[pageOf(index)].get(within(index), into, from, part);
      if (part < count) {
        read(index + part, into, from + part, count - part);
      }
    }

    @Override
    void write(long index, double[] values, int from, int count) {
      float[] floats = singleStaging(0, count);
      for (int i = 0; i < count; i++) {
        floats[i] = (float) values[from + i];
      }
      write(index, floats, 0, count);
    }

    @Override
    void write(long index, float[] values, int from, int count) {
      int part = Math.min(count, PAGE - within(index));
      pages[pageOf(index)].put(within(index), values, from, part);
      if (part < count) {
        write(index + part, values, from + part, count - part);
      }
    }

    @Override
    public boolean isSingle() {
      return true;
    }

    @Override
    public void free() {
      Arrays.fill(pages, FloatBuffer.allocate(0));
      super.free();
    }
  }
}
