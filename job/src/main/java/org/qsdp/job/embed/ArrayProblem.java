package org.qsdp.job.embed;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.io.Admission;
import org.qsdp.io.Identity;
import org.qsdp.io.Instance;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.results.ResultRow;
import org.qsdp.option.NcmOptions;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.NcmProblem;

/** An NCM problem and its settings, collected from flat arrays and named options. */
public final class ArrayProblem {
  /** The key of the names of the rows. */
  public static final String LABELS = "labels";

  private static final Identity UNNAMED = new Identity("", "", Identity.NCM, Map.of());

  private final double[] matrix;
  private final Map<String, String> options = new HashMap<>();
  private final Map<ArrayOption, double[]> arrays = new EnumMap<>(ArrayOption.class);
  private List<String> labels = List.of();

  /** Takes the n² entries row by row, with NaN for an unknown one. They are not copied. */
  public ArrayProblem(double[] matrix) {
    this.matrix = matrix;
  }

  /** Names the rows. */
  public void setLabels(String... names) {
    labels = List.of(names);
  }

  /** Sets an option of {@link SolveOptions#ALL}, in place of any earlier value or array. */
  public void setOption(String key, String text) {
    arrays.keySet().removeIf(option -> option.key().equals(key));
    options.put(key, text);
  }

  /**
   * Sets an {@link ArrayOption}, in place of any earlier value or array.
   *
   * @throws InvalidProblemException if the key takes no array
   */
  public void setArray(String key, double[] values) {
    arrays.put(ArrayOption.named(key), values);
    options.remove(key);
  }

  /** Solves the problem. Whatever is wrong with it or its options is the row's status. */
  public ResultRow solve(RowSolver solver) {
    SolveOptions parsed;
    try {
      parsed = new SolveOptions(OptionValues.parse(options, SolveOptions.ALL));
    } catch (IllegalArgumentException wrong) {
      return refused(wrong);
    }
    return solver.solve(UNNAMED, parsed, admission -> load(parsed, admission));
  }

  /** The row of a problem that could not even be collected. */
  public static ResultRow refused(IllegalArgumentException wrong) {
    return RowSolver.invalid(UNNAMED, wrong);
  }

  private Instance load(SolveOptions parsed, Admission admission) {
    int n = (int) Math.round(Math.sqrt(matrix.length));
    if (n == 0 || n * n != matrix.length) {
      throw new InvalidProblemException(
          "The matrix has " + matrix.length + " entries, which do not make a square.");
    }
    admission.require(parsed.shape(n, false));
    NcmProblem problem = NcmProblem.of(n, matrix);
    if (!labels.isEmpty()) {
      problem = problem.withLabels(labels);
    }
    for (Map.Entry<ArrayOption, double[]> array : arrays.entrySet()) {
      problem = array.getKey().apply(problem, array.getValue());
    }
    return new Instance.Loaded(UNNAMED, NcmOptions.LIST.apply(problem, parsed.values()), List.of());
  }
}
