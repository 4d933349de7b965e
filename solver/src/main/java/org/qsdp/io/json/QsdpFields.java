package org.qsdp.io.json;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Place;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.matrix.Entries;
import org.qsdp.io.matrix.LabelledMatrix;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.Shape;
import org.qsdp.problem.SparseMatrix;

/** Collects the keys of a general problem. Only one of its matrices is ever held in full. */
final class QsdpFields {
  private static final double ROUNDING = 1e-6;

  private final JsonArrays arrays;
  private final JsonInput json;
  private final ReadRequest request;
  private final Map<String, Place> places = new HashMap<>();
  private final List<SparseMatrix> constraints = new ArrayList<>();
  private final List<SparseMatrix> terms = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable SparseMatrix cost;
  private double[] rightSides = {};
  private double[] targets = {};
  private int order;
  private long entries;
  private boolean asymmetric;

  QsdpFields(JsonArrays arrays, ReadRequest request) {
    this.arrays = arrays;
    this.json = arrays.json();
    this.request = request;
  }

  void read(String key) throws IOException {
    if (json.is(JsonToken.VALUE_NULL)) {
      return;
    }
    places.put(key, json.place());
    switch (key) {
      case "C" -> cost = matrix(key);
      case "A" -> readMatrices(key, constraints);
      case "H" -> readMatrices(key, terms);
      case "b" -> rightSides = arrays.numbers(key);
      default -> targets = arrays.numbers(key);
    }
  }

  QsdpProblem build(Place start, List<String> allWarnings) {
    if (cost == null) {
      throw start.invalid("The problem has no \"C\".");
    }
    allWarnings.addAll(warnings);
    Place place = places.getOrDefault("b", places.getOrDefault("A", start));
    try {
      QsdpProblem linear =
          QsdpProblem.of(List.of(order), cost).withConstraints(constraints, rightSides);
      place = places.getOrDefault("a", places.getOrDefault("H", start));
      return linear.withQuadraticTerms(terms, targets);
    } catch (InvalidProblemException e) {
      throw place.invalid(String.valueOf(e.getMessage()));
    }
  }

  private void readMatrices(String key, List<SparseMatrix> matrices) throws IOException {
    json.require(json.is(JsonToken.START_ARRAY), key, "a list of matrices");
    while (json.nextElement()) {
      matrices.add(matrix(key + (matrices.size() + 1)));
    }
  }

  private SparseMatrix matrix(String name) throws IOException {
    Place place = json.place();
    LabelledMatrix matrix = arrays.matrix(name, Entries.NUMBERS, n -> admit(n, place));
    int n = matrix.rows.length;
    if (order > 0 && n != order) {
      throw place.invalid(
          "%s has order %s, but the matrices before it have order %s.".formatted(name, n, order));
    }
    order = n;
    entries += n * (n + 1L) / 2;
    warnings.addAll(matrix.warnings);
    complete(matrix.rows, name, place);
    return SparseMatrix.of(matrix.rows);
  }

  /** Zeros count as entries here, so that an endless list of empty matrices ends too. */
  private void admit(int n, Place place) {
    request.admit(new Shape.General(List.of(n), constraints.size(), terms.size(), entries), place);
  }

  /** Mirrors a lone triangle, and warns of the first matrix that is not symmetric. */
  private void complete(double[][] rows, String name, Place place) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j <= i; j++) {
        rows[i][j] = Double.isNaN(rows[i][j]) ? rows[j][i] : rows[i][j];
        rows[j][i] = Double.isNaN(rows[j][i]) ? rows[i][j] : rows[j][i];
        if (Double.isNaN(rows[i][j])) {
          throw place.invalid("%s has no number at (%s, %s).".formatted(name, i + 1, j + 1));
        }
        double scale = 1 + Math.abs(rows[i][j]);
        if (!asymmetric && Math.abs(rows[i][j] - rows[j][i]) > ROUNDING * scale) {
          asymmetric = true;
          warnings.add(name + " is not symmetric and was averaged with its transpose.");
        }
      }
    }
  }
}
