package org.qsdp.job.results;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.qsdp.job.parquet.ColumnBuffer;
import org.qsdp.job.parquet.ColumnCursor;

/**
 * How values of one Java type lie in Parquet.
 *
 * @param <T> the Java type
 */
public interface ColumnLayout<T> {
  ColumnLayout<String> TEXT =
      new Value<>("binary %s (STRING)", ColumnBuffer::putText, ColumnCursor::text);
  ColumnLayout<Integer> INT =
      new Value<>("int32 %s", ColumnBuffer::putInt, in -> (int) in.integer());
  ColumnLayout<Long> LONG = new Value<>("int64 %s", ColumnBuffer::putLong, ColumnCursor::integer);
  ColumnLayout<Double> DOUBLE =
      new Value<>("double %s", ColumnBuffer::putDouble, ColumnCursor::number);

  ColumnLayout<List<String>> TEXTS =
      new Sequence<>(
          "binary element (STRING)",
          (out, list) -> list.forEach(out.addList(list.size())::putText),
          in -> in.list(ColumnCursor::text));

  ColumnLayout<List<Integer>> INTS =
      new Sequence<>(
          "int32 element",
          (out, list) -> list.forEach(out.addList(list.size())::putInt),
          in -> in.list(element -> (int) element.integer()));

  ColumnLayout<double[]> DOUBLES =
      new Sequence<>(
          "double element",
          (out, list) -> out.addList(list.length).putDoubles(list),
          in -> in.numbers(count -> {}));

  ColumnLayout<float[]> FLOATS =
      new Sequence<>(
          "float element",
          (out, list) -> out.addList(list.length).putFloats(list),
          in -> narrow(in.numbers(count -> {})));

  /** The field's declaration in Parquet's schema language. */
  String field(String name);

  /** The number of leaf columns. */
  int leaves();

  void write(T value, List<ColumnBuffer> leaves);

  /** Reads a value that is not null, and leaves the cursors at the next row. */
  T read(List<ColumnCursor> leaves);

  /** One number or string. */
  record Value<T>(String type, BiConsumer<ColumnBuffer, T> put, Function<ColumnCursor, T> get)
      implements ColumnLayout<T> {
    @Override
    public String field(String name) {
      return "optional " + type.formatted(name) + ";";
    }

    @Override
    public int leaves() {
      return 1;
    }

    @Override
    public void write(T value, List<ColumnBuffer> leaves) {
      put.accept(leaves.get(0).addValue(), value);
    }

    @Override
    public T read(List<ColumnCursor> leaves) {
      T value = get.apply(leaves.get(0));
      leaves.get(0).advance();
      return value;
    }
  }

  /** A list of numbers or strings. */
  record Sequence<T>(String element, BiConsumer<ColumnBuffer, T> put, Function<ColumnCursor, T> get)
      implements ColumnLayout<T> {
    @Override
    public String field(String name) {
      return "optional group "
          + name
          + " (LIST) { repeated group list { required "
          + element
          + "; } }";
    }

    @Override
    public int leaves() {
      return 1;
    }

    @Override
    public void write(T value, List<ColumnBuffer> leaves) {
      put.accept(leaves.get(0), value);
    }

    @Override
    public T read(List<ColumnCursor> leaves) {
      return get.apply(leaves.get(0));
    }
  }

  private static float[] narrow(double[] numbers) {
    float[] floats = new float[numbers.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) numbers[i];
    }
    return floats;
  }
}
