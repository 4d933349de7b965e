package org.qsdp;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qsdp.check.NcmChecker;
import org.qsdp.check.NcmChecker.Verdict;
import org.qsdp.ncm.Referee;
import org.qsdp.problem.Point;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/** Turns the checker's verdicts into rulings and statuses. It checks no point twice. */
final class NcmJudge implements Referee {
  private static final double INACCURATE_WITHIN = 1e-4;

  private final NcmChecker checker;
  private final double tolerance;
  private boolean singularAllowed;
  private @Nullable Point lastPoint;
  private @Nullable Verdict lastVerdict;

  NcmJudge(NcmChecker checker, double tolerance) {
    this.checker = checker;
    this.tolerance = tolerance;
  }

  /** The constraints were shown to leave no safely definite matrix. */
  void allowSingular() {
    singularAllowed = true;
  }

  @Override
  public Ruling judge(Point point) {
    Verdict verdict = verdict(point);
    if (!verdict.isWithin(tolerance)) {
      return Ruling.INACCURATE;
    }
    return verdict.usable() || (singularAllowed && verdict.nearlyUsable())
        ? Ruling.ACCEPTED
        : Ruling.UNUSABLE;
  }

  /**
   * Tries a guess at X. Most guesses fail, so the rest of the point is built only for a definite
   * one.
   */
  Optional<Point> tryGuess(SymmetricMatrix x, Function<SymmetricMatrix, Point> completion) {
    Optional<Double> minEigenvalue = checker.minEigenvalueIfDefinite(x);
    if (minEigenvalue.isEmpty()) {
      return Optional.empty();
    }
    Point point = completion.apply(x);
    lastPoint = point;
    lastVerdict = checker.check(point, minEigenvalue);
    return judge(point) == Ruling.ACCEPTED ? Optional.of(point) : Optional.empty();
  }

  /** The checker has the last word, whatever the method claims. */
  Status status(Status claim, Point point) {
    if (judge(point) == Ruling.ACCEPTED) {
      return Status.OPTIMAL;
    }
    if (claim == Status.TIME_LIMIT || claim == Status.ITERATION_LIMIT) {
      return claim;
    }
    return verdict(point).isWithin(INACCURATE_WITHIN) ? Status.INACCURATE : Status.NUMERICAL_ERROR;
  }

  @SuppressWarnings("ReferenceEquality")
  Verdict verdict(Point point) {
    if (lastVerdict == null || point != lastPoint) {
      lastPoint = point;
      lastVerdict = checker.check(point);
    }
    return lastVerdict;
  }
}
