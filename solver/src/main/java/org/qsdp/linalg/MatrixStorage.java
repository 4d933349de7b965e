package org.qsdp.linalg;

/** The memory under a matrix and its views. */
abstract sealed class MatrixStorage permits HeapStorage, NativeStorage {
  /** Room for one column, in which entrywise work runs as a plain array loop. */
  private double[] staging = {};

  private double[] spareStaging = {};

  abstract double get(long index);

  abstract void set(long index, double value);

  abstract void read(long index, double[] into, int from, int count);

  abstract void write(long index, double[] values, int from, int count);

  abstract Precision precision();

  final double[] staging(int length) {
    if (staging.length < length) {
      staging = new double[length];
    }
    return staging;
  }

  final double[] spareStaging(int length) {
    if (spareStaging.length < length) {
      spareStaging = new double[length];
    }
    return spareStaging;
  }
}
