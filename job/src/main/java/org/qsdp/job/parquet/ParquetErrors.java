package org.qsdp.job.parquet;

import java.io.UncheckedIOException;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.job.storage.Failures;

/** The two reasons for which a Parquet file is refused: it is damaged, or sound but beyond us. */
final class ParquetErrors {
  private ParquetErrors() {}

  /** Says that the file is damaged, unless the failure has been put into words already. */
  static RuntimeException damaged(Source source, Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
    }
    String reason = InputException.printable(Failures.describe(failure));
    return InputException.invalid(source.name() + " is a damaged Parquet file: " + reason, failure);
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
