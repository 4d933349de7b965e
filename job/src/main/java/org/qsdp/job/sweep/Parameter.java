package org.qsdp.job.sweep;

import org.qsdp.generate.NcmFamily;
import org.qsdp.io.json.JsonValue;
import org.qsdp.option.Option;
import org.qsdp.option.Spelling;

/** The families' own parameters. Their values are kept as they are spelled in ids and tags. */
final class Parameter {
  /** The value of a count that follows the order of the problem. */
  static final String ORDER = "n";

  static final Option<String> M = Option.text("m", "COUNT", "Constraints.").orElse("0");
  static final Option<String> L = Option.text("l", "COUNT", "Quadratic terms.").orElse(ORDER);

  static final Option<Double> ALPHA =
      Option.number("alpha", "SHARE", "The share of noise.")
          .requiring(alpha -> alpha >= 0 && alpha <= 1, "lie in [0, 1]")
          .orElse(NcmFamily.DEFAULT_ALPHA);

  static final Option<Double> CONDITION =
      Option.number("condition", "NUMBER", "The condition number without the noise.")
          .requiring(condition -> condition >= 1, "be 1 or more")
          .orElse(NcmFamily.DEFAULT_CONDITION);

  private Parameter() {}

  /** The spelling of a value that a sweep file gives to a parameter. */
  static String read(Option<?> parameter, JsonValue value) {
    if (parameter.equals(M) || parameter.equals(L)) {
      boolean order = value.isText() && value.text().equals(ORDER);
      return order ? ORDER : Long.toString(value.integer(0, Integer.MAX_VALUE));
    }
    return Spelling.shortest(value.as(parameter));
  }
}
