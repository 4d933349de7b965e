package org.qsdp.linalg;

/** A Java array. */
final class HeapStorage extends MatrixStorage {
  final double[] array;

  HeapStorage(int length) {
    array = new double[length];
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
  Precision precision() {
    return Precision.DOUBLE;
  }
}
