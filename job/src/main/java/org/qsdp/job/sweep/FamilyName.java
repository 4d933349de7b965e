package org.qsdp.job.sweep;

import static org.qsdp.job.sweep.Parameter.ALPHA;
import static org.qsdp.job.sweep.Parameter.CONDITION;
import static org.qsdp.job.sweep.Parameter.L;
import static org.qsdp.job.sweep.Parameter.LOWER;
import static org.qsdp.job.sweep.Parameter.M;
import static org.qsdp.job.sweep.Parameter.MIN_EIGENVALUE;
import static org.qsdp.job.sweep.Parameter.UPPER;

import java.util.List;
import java.util.Locale;

/** The families that a sweep file can name. */
enum FamilyName {
  RP,
  NCM,
  UNIFORM;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Parameter> parameters() {
    return switch (this) {
      case RP -> List.of(M, L);
      case NCM -> List.of(ALPHA, CONDITION, MIN_EIGENVALUE, LOWER, UPPER);
      case UNIFORM -> List.of(MIN_EIGENVALUE, LOWER, UPPER);
    };
  }
}
