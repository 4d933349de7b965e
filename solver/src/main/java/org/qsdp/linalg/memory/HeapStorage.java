package org.qsdp.linalg.memory;

/** A Java array. */
public final class HeapStorage extends MatrixStorage {
  private final double[] array;

  /** So many zeros. */
  public HeapStorage(int length) {
    array = new double[length];
  }

  /** The array itself, not a copy. */
  public double[] array() {
    return array;
  }

  @Override
  double get(long index) {
    return array[(int) index];
  }

  @Override
  void set(long index, double value) {
    array[(int) index] = value;
  }

  @Override
  void read(long index, double[] into, int from, int count) {
    System.arraycopy(array, (int) index, into, from, count);
  }

  @Override
  void write(long index, double[] values, int from, int count) {
    System.arraycopy(values, from, array, (int) index, count);
  }

  @Override
  public boolean isSingle() {
    return false;
  }
}
