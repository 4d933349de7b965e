package org.qsdp.problem;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The immutable settings of a solve. Each {@code with} method returns a changed copy. */
public final class Settings {
  private final Values values;

  /** Changed only between {@link #copy} and the constructor that receives the copy. */
  private static final class Values {
    Method method = Method.AUTO;
    double tolerance = 1e-8;
    OptionalInt maxIterations = OptionalInt.empty();
    Optional<Duration> timeLimit = Optional.empty();
    Backend backend = Backend.AUTO;
    int threads = 1;
    boolean fastPaths = true;
    long memoryLimit = Long.MAX_VALUE;
    ShortStepSettings shortStep = ShortStepSettings.defaults();

    Values copy() {
      Values copy = new Values();
      copy.method = method;
      copy.tolerance = tolerance;
      copy.maxIterations = maxIterations;
      copy.timeLimit = timeLimit;
      copy.backend = backend;
      copy.threads = threads;
      copy.fastPaths = fastPaths;
      copy.memoryLimit = memoryLimit;
      copy.shortStep = shortStep;
      return copy;
    }
  }

  private Settings(Values values) {
    this.values = values;
  }

  /** Automatic method and backend, a tolerance of 1e-8, one thread, no time or memory limit. */
  public static Settings defaults() {
    return new Settings(new Values());
  }

  /** The interior-point method. {@code AUTO} chooses by the kind of problem. */
  public Settings withMethod(Method method) {
    return with(next -> next.method = method);
  }

  /**
   * The largest relative gap and residuals that count as optimal. An NCM distance must also be
   * within 100 times this of its bound, relatively.
   */
  public Settings withTolerance(double tolerance) {
    require(tolerance > 0 && tolerance < 1, "The tolerance must lie in (0, 1)", tolerance);
    return with(next -> next.tolerance = tolerance);
  }

  /** Replaces the method's own iteration limit. It holds for all the stages of a solve together. */
  public Settings withMaxIterations(int limit) {
    require(limit >= 0, "The iteration limit must be 0 or more", limit);
    return with(next -> next.maxIterations = OptionalInt.of(limit));
  }

  /** The clock is read between kernel calls, so a solve overruns by a few factorisations. */
  public Settings withTimeLimit(Duration limit) {
    require(!limit.isNegative() && !limit.isZero(), "The time limit must be positive", limit);
    return with(next -> next.timeLimit = Optional.of(limit));
  }

  /** The matrix kernels. {@code AUTO} chooses by size, and by whether OpenBLAS loads. */
  public Settings withBackend(Backend backend) {
    return with(next -> next.backend = backend);
  }

  /** The threads that OpenBLAS may use on a large problem. */
  public Settings withThreads(int threads) {
    require(threads >= 1, "The number of threads must be 1 or more", threads);
    return with(next -> next.threads = threads);
  }

  /** A problem whose estimated need exceeds this many bytes ends as too large, unattempted. */
  public Settings withMemoryLimit(long bytes) {
    require(bytes > 0, "The memory limit must be positive", bytes);
    return with(next -> next.memoryLimit = bytes);
  }

  /** The parameters of the short-step method, which the others ignore. */
  public Settings withShortStep(ShortStepSettings shortStep) {
    return with(next -> next.shortStep = shortStep);
  }

  /**
   * With false, the method runs from its own start on every NCM problem, even a valid matrix. That
   * is slower, and is for comparing methods.
   */
  public Settings withFastPaths(boolean fastPaths) {
    return with(next -> next.fastPaths = fastPaths);
  }

  /** Whether the shortcuts are tried before the method; true by default. */
  public boolean fastPaths() {
    return values.fastPaths;
  }

  /** The method that was asked for, which may be {@code AUTO}. */
  public Method method() {
    return values.method;
  }

  /** See {@link #withTolerance}; 1e-8 by default. */
  public double tolerance() {
    return values.tolerance;
  }

  /** Empty where the method's own limit holds. */
  public OptionalInt maxIterations() {
    return values.maxIterations;
  }

  /** Empty where a solve may take any time. */
  public Optional<Duration> timeLimit() {
    return values.timeLimit;
  }

  /** The backend that was asked for, which may be {@code AUTO}. */
  public Backend backend() {
    return values.backend;
  }

  /** See {@link #withThreads}; 1 by default. */
  public int threads() {
    return values.threads;
  }

  /** In bytes; {@link Long#MAX_VALUE} where there is none. */
  public long memoryLimit() {
    return values.memoryLimit;
  }

  /** See {@link #withShortStep}. */
  public ShortStepSettings shortStep() {
    return values.shortStep;
  }

  private Settings with(Consumer<Values> change) {
    Values next = values.copy();
    change.accept(next);
    return new Settings(next);
  }

  private static void require(boolean condition, String rule, Object value) {
    if (!condition) {
      throw new IllegalArgumentException(rule + ", not " + value + ".");
    }
  }
}
