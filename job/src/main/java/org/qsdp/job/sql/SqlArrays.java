package org.qsdp.job.sql;

import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.qsdp.io.InputException;
import org.qsdp.io.cell.CellGrammar;
import org.qsdp.problem.InvalidProblemException;

/**
 * Reads SQL arrays of any numeric type. Spark is not asked to cast them, because in ANSI mode a
 * cast that fails ends the task. Each method throws {@link InvalidProblemException} for bad data.
 */
final class SqlArrays {
  private SqlArrays() {}

  /** Whether the type is a list, or a list of lists, of numbers, booleans or strings. */
  static boolean holdsNumbers(DataType type) {
    if (!(type instanceof ArrayType list)) {
      return false;
    }
    return isScalar(
        list.elementType() instanceof ArrayType row ? row.elementType() : list.elementType());
  }

  /** Whether a value of the type is one number, boolean or string. */
  static boolean isScalar(DataType type) {
    return type instanceof NumericType
        || type instanceof BooleanType
        || type instanceof StringType
        || type instanceof NullType;
  }

  /** A flat list as it is, or the rows of a square one after another. Null becomes NaN. */
  static double[] numbers(String name, ArrayData list, ArrayType type) {
    int length = list.numElements();
    if (!(type.elementType() instanceof ArrayType rowType)) {
      double[] numbers = new double[length];
      copy(name, list, type.elementType(), numbers, 0);
      return numbers;
    }
    for (int i = 0; i < length; i++) {
      int width = list.isNullAt(i) ? 0 : list.getArray(i).numElements();
      if (width != length) {
        throw new InvalidProblemException(
            "%s is not square: it has %s rows, and row %s has %s entries."
                .formatted(name, length, i + 1, width));
      }
    }
    double[] numbers = new double[length * length];
    for (int i = 0; i < length; i++) {
      copy(name, list.getArray(i), rowType.elementType(), numbers, i * length);
    }
    return numbers;
  }

  /** The names in a list. */
  static String[] labels(ArrayData list, ArrayType type) {
    String[] labels = new String[list.numElements()];
    for (int i = 0; i < labels.length; i++) {
      if (list.isNullAt(i)) {
        throw new InvalidProblemException("Label " + (i + 1) + " is null.");
      }
      labels[i] = list.get(i, type.elementType()).toString();
    }
    return labels;
  }

  private static void copy(String name, ArrayData list, DataType type, double[] into, int start) {
    boolean doubles = type instanceof DoubleType;
    for (int k = 0; k < list.numElements(); k++) {
      if (list.isNullAt(k)) {
        into[start + k] = Double.NaN;
      } else {
        into[start + k] = doubles ? list.getDouble(k) : number(name, list.get(k, type), start + k);
      }
    }
  }

  private static double number(String name, Object value, int index) {
    if (value instanceof Number number) {
      return number.doubleValue();
    } else if (value instanceof Decimal decimal) {
      // The digits are parsed, because BigDecimal's own conversion can be a bit off.
      return Double.parseDouble(decimal.toString());
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    String text = value.toString().strip();
    double number = CellGrammar.number(text);
    if (Double.isNaN(number) && !CellGrammar.isMissing(text)) {
      throw new InvalidProblemException(
          "%s has %s as entry %s, which is not a number."
              .formatted(name, InputException.quote(text), index + 1));
    }
    return number;
  }
}
