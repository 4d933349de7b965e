package org.qsdp.job.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.UsageException;
import org.qsdp.job.plan.Solutions;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.Settings;
import picocli.CommandLine.Option;

/** The options of every command that solves. */
final class SolverOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (default), recentred, predictor-corrector or short-step.")
  private Method method = Method.AUTO;

  @Option(
      names = "--tolerance",
      paramLabel = "NUMBER",
      description = "The largest relative gap and residuals of an optimal row (default: 1e-8).")
  private double tolerance = Settings.defaults().tolerance();

  @Option(
      names = "--max-iterations",
      paramLabel = "COUNT",
      description = "Replaces the method's own iteration limit.")
  private @Nullable Integer maxIterations;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Ends an instance after this long, with its best iterate.")
  private @Nullable Double timeLimit;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), native (OpenBLAS) or ejml (pure Java).")
  private Backend backend = Backend.AUTO;

  @Option(
      names = "--solutions",
      paramLabel = "WHICH",
      description = "Keep none, primal (x) or all (x, y and z). Default: primal; none in a sweep.")
  private @Nullable Solutions solutions;

  @Option(
      names = "--min-eigenvalue",
      paramLabel = "FLOOR",
      description = "NCM: the least eigenvalue that the result may have, in [0, 1).")
  private @Nullable Double minEigenvalue;

  @Option(
      names = "--lower",
      paramLabel = "BOUND",
      description = "NCM: a lower bound on the correlations that are not fixed.")
  private @Nullable Double lower;

  @Option(
      names = "--upper",
      paramLabel = "BOUND",
      description = "NCM: an upper bound on the correlations that are not fixed.")
  private @Nullable Double upper;

  @Option(
      names = "--covariance",
      description = "NCM: the input is a covariance matrix, whose variances are kept.")
  private boolean covariance;

  /** The checked options, with the command's own default for {@code --solutions}. */
  SolveOptions resolve(Solutions defaultSolutions) {
    if (timeLimit != null && !(timeLimit > 0)) {
      throw new UsageException("--time-limit must be positive, not " + timeLimit + ".");
    }
    SolveOptions options =
        new SolveOptions(
            method,
            tolerance,
            maxIterations,
            timeLimit,
            backend,
            Objects.requireNonNullElse(solutions, defaultSolutions),
            minEigenvalue,
            lower,
            upper,
            covariance);
    try {
      options.settings();
      options.ncm();
    } catch (IllegalArgumentException wrong) {
      throw new UsageException(String.valueOf(wrong.getMessage()));
    }
    return options;
  }
}
