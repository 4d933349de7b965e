package org.qsdp.job.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
/**
 * A column of the results table.
 *
 * @param <T> the Java type of its values
 */
public final class Column<T> {
  private static final List<Column<?>> TABLE = new ArrayList<>();

  public static final Column<String> INSTANCE_ID = add("instance_id", Layout.TEXT);
  public static final Column<String> SOURCE = add("source", Layout.TEXT);
  public static final Column<String> KIND = add("kind", Layout.TEXT);
  public static final Column<Map<String, String>> TAGS = add("tags", new TagsLayout());
  public static final Column<Integer> N = add("n", Layout.INT);
  public static final Column<Integer> M = add("m", Layout.INT);
  public static final Column<List<Integer>> BLOCK_SIZES = add("block_sizes", Layout.INTS);
  public static final Column<List<String>> LABELS = add("labels", Layout.TEXTS);
  public static final Column<String> METHOD = add("method", Layout.TEXT);
  public static final Column<String> STATUS = add("status", Layout.TEXT);
  public static final Column<String> MESSAGE = add("message", Layout.TEXT);
  public static final Column<List<String>> WARNINGS = add("warnings", Layout.TEXTS);
  public static final Column<Integer> ITERATIONS = add("iterations", Layout.INT);
  public static final Column<Long> CG_ITERATIONS = add("cg_iterations", Layout.LONG);
  public static final Column<Integer> FUNCTION_EVALUATIONS =
      add("function_evaluations", Layout.INT);
  public static final Column<Double> SOLVE_SECONDS = number("solve_seconds");
  public static final Column<Double> CPU_SECONDS = number("cpu_seconds");
  public static final Column<Double> PRIMAL_OBJECTIVE = number("primal_objective");
  public static final Column<Double> DUAL_OBJECTIVE = number("dual_objective");
  public static final Column<Double> RELATIVE_GAP = number("relative_gap");
  public static final Column<Double> PRIMAL_RESIDUAL = number("primal_residual");
  public static final Column<Double> DUAL_RESIDUAL = number("dual_residual");
  public static final Column<Double> DISTANCE = number("distance");
  public static final Column<Double> INPUT_MIN_EIGENVALUE = number("input_min_eigenvalue");
  public static final Column<Double> MIN_EIGENVALUE = number("min_eigenvalue");
  public static final Column<Double> MAX_CHANGE = number("max_change");

  /** Up to ten pairs, the largest move first. */
  public static final Column<List<Change>> TOP_CHANGES = add("top_changes", new ChangesLayout());

  /** k × k cells with k = min(n, 32); index i lies in cell ⌊i k / n⌋. Null if nothing changed. */
  public static final Column<float[]> CHANGE_MAP = add("change_map", Layout.FLOATS);

  public static final Column<double[]> X = add("x", Layout.DOUBLES);
  public static final Column<double[]> Y = add("y", Layout.DOUBLES);
  public static final Column<double[]> Z = add("z", Layout.DOUBLES);
  public static final Column<String> HOST = add("host", Layout.TEXT);
  public static final Column<String> BACKEND = add("backend", Layout.TEXT);
  public static final Column<String> SOLVER_VERSION = add("solver_version", Layout.TEXT);

  /** Every column, in the table's order. */
  public static final List<Column<?>> ALL = List.copyOf(TABLE);

  private final int index;
  private final String name;
  private final Layout<T> layout;

  private Column(int index, String name, Layout<T> layout) {
    this.index = index;
    this.name = name;
    this.layout = layout;
  }

  public String name() {
    return name;
  }

  @Override
  public String toString() {
    return name;
  }

  int index() {
    return index;
  }

  Layout<T> layout() {
    return layout;
  }

  private static Column<Double> number(String name) {
    return add(name, Layout.DOUBLE);
  }

  private static <T> Column<T> add(String name, Layout<T> layout) {
    Column<T> column = new Column<>(TABLE.size(), name, layout);
    TABLE.add(column);
    return column;
  }
}
