package org.qsdp.job.parquet;

import java.io.UncheckedIOException;
import org.apache.parquet.column.ColumnDescriptor;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.job.parquet.encoding.Damage;

/** The two reasons for which a Parquet file is refused: it is damaged, or sound but beyond us. */
final class ParquetErrors {
  private ParquetErrors() {}

  /** Says that a column is damaged, unless the failure has been put into words already. */
  static RuntimeException damaged(Source source, ColumnDescriptor column, Throwable failure) {
    return damaged(source, "the column " + column.getPath()[0], failure);
  }

  /** The same for another place, such as "the footer". */
  static RuntimeException damaged(Source source, String place, Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
    }
    // What a decoder says of its buffers would not help the user.
    String reason =
        failure instanceof Damage ? failure.getMessage() : "some bytes cannot be decoded.";
    return InputException.invalid(
        source.name()
            + " is a damaged Parquet file: "
            + InputException.printable("in " + place + ", " + reason),
        failure);
  }

  /**
   * Names a feature that qsdp does not read.
   *
   * @param instead completes "Write the file again ..."
   */
  static InputException unsupported(Source source, String feature, String instead) {
    return InputException.invalid(
        "%s uses %s, which qsdp does not read. Write the file again %s."
            .formatted(source.name(), InputException.printable(feature), instead));
  }
}
