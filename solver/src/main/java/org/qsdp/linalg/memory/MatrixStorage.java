package org.qsdp.linalg.memory;

/** The memory under a matrix and its views. It converts to and from the precision of an array. */
public abstract sealed class MatrixStorage permits HeapStorage, NativeStorage {
  /** Room for a run of entries, in which entrywise work is a plain array loop. */
  private final double[][] staging = {{}, {}};

  private final float[][] singleStaging = {{}, {}};

  /** Whether the entries are floats. */
  public abstract boolean isSingle();

  abstract double get(long index);

  abstract void set(long index, double value);

  abstract void read(long index, double[] into, int from, int count);

  abstract void write(long index, double[] values, int from, int count);

  void read(long index, float[] into, int from, int count) {
    double[] wide = staging(0, count);
    read(index, wide, 0, count);
    for (int i = 0; i < count; i++) {
      into[from + i] = (float) wide[i];
    }
  }

  void write(long index, float[] values, int from, int count) {
    double[] wide = staging(0, count);
    for (int i = 0; i < count; i++) {
      wide[i] = values[from + i];
    }
    write(index, wide, 0, count);
  }

  /** The first (0) or second (1) scratch array, with at least this length. */
  final double[] staging(int which, int length) {
    if (staging[which].length < length) {
      staging[which] = new double[length];
    }
    return staging[which];
  }

  final float[] singleStaging(int which, int length) {
    if (singleStaging[which].length < length) {
      singleStaging[which] = new float[length];
    }
    return singleStaging[which];
  }
}
