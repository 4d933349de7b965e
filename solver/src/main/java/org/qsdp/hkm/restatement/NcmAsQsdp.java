package org.qsdp.hkm.restatement;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Block;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.SparseMatrix;
import org.qsdp.problem.SymmetricMatrix;

/**
 * An NCM problem as problem (P), and the way back. The first block is X − τI, and a diagonal block
 * holds the slacks of the bounds. Each free entry with a weight gives one Hⱼ, with the squared
 * weights S scaled to mean 1.
 */
final class NcmAsQsdp {
  /** Xᵢⱼ − side × slack = value. The side is 1 for a lower bound, −1 for an upper, else 0. */
  private record Constraint(int row, int column, int side, double value) {}

  private final NcmProblem ncm;
  private final int n;
  private final double meanWeight;
  private final double lightestTerm;
  private final List<Constraint> constraints = new ArrayList<>();

  NcmAsQsdp(NcmProblem ncm) {
    this.ncm = ncm;
    n = ncm.order();
    DoubleSummaryStatistics weights = new DoubleSummaryStatistics();
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        if (hasTerm(ncm, i, j)) {
          weights.accept(squaredWeight(ncm, i, j));
        }
        listConstraints(ncm, i, j, constraints::add);
      }
    }
    meanWeight = weights.getCount() > 0 ? weights.getAverage() : 1;
    lightestTerm = weights.getCount() > 0 ? weights.getMin() / meanWeight : 1;
  }

  /** m + l, without building anything. */
  static long countRows(NcmProblem ncm) {
    long[] count = {0};
    for (int j = 0; j < ncm.order(); j++) {
      for (int i = j; i < ncm.order(); i++) {
        count[0] += hasTerm(ncm, i, j) ? 1 : 0;
        listConstraints(ncm, i, j, constraint -> count[0]++);
      }
    }
    return count[0];
  }

  /** The least squared weight of a term, on the scale where their mean is 1. */
  double lightestTerm() {
    return lightestTerm;
  }

  QsdpProblem problem() {
    List<SparseMatrix> matrices = new ArrayList<>();
    int slacks = 0;
    for (Constraint c : constraints) {
      SparseMatrix.Builder matrix = SparseMatrix.builder();
      matrix.add(0, c.row(), c.column(), c.row() == c.column() ? 1 : 0.5);
      if (c.side() != 0) {
        matrix.add(1, slacks, slacks, -c.side());
        slacks++;
      }
      matrices.add(matrix.build());
    }
    List<Integer> sizes = slacks == 0 ? List.of(n) : List.of(n, -slacks);
    double[] values = constraints.stream().mapToDouble(Constraint::value).toArray();
    return withTerms(
        QsdpProblem.of(sizes, SparseMatrix.builder().build()).withConstraints(matrices, values));
  }

  Point toPoint(Point general) {
    Block shifted = general.x().blocks().get(0);
    Block z = general.z().blocks().get(0);
    double[][] y = multipliers(general);
    return new Point(
        matrix((i, j) -> shifted.get(i, j) + (i == j ? ncm.minEigenvalue() : 0)),
        matrix((i, j) -> meanWeight * y[i][j]),
        matrix((i, j) -> meanWeight * z.get(i, j)));
  }

  /** Y + Z is only nearly 0, so Y's diagonal drops by the difference to make −Y semidefinite. */
  Point toProof(Point ray) {
    Block z = ray.z().blocks().get(0);
    double[][] y = multipliers(ray);
    double error = Vectors.norm(matrix((i, j) -> y[i][j] + z.get(i, j)).toFlatArray());
    for (int i = 0; i < n; i++) {
      y[i][i] -= error;
    }
    return new Point(matrix((i, j) -> 0), matrix((i, j) -> y[i][j]), matrix((i, j) -> -y[i][j]));
  }

  /** ½ (Hⱼ•X − aⱼ)² = Sᵢⱼ (Xᵢⱼ − Gᵢⱼ)², which counts the entry and its mirror image. */
  private QsdpProblem withTerms(QsdpProblem problem) {
    List<SparseMatrix> terms = new ArrayList<>();
    List<Double> targets = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        if (hasTerm(ncm, i, j)) {
          double root = Math.sqrt(2 * squaredWeight(ncm, i, j) / meanWeight);
          terms.add(SparseMatrix.builder().add(0, i, j, root / 2).build());
          targets.add(root * ncm.matrix().get(i, j));
        }
      }
    }
    return problem.withQuadraticTerms(terms, targets.stream().mapToDouble(a -> a).toArray());
  }

  /** The lower triangle of Y. A bound's price is its slack's dual, whose sign is exact. */
  private double[][] multipliers(Point general) {
    double[] y = general.y().toFlatArray();
    double[][] lower = new double[n][n];
    int slack = 0;
    for (int k = 0; k < y.length; k++) {
      Constraint c = constraints.get(k);
      double price = y[k];
      if (c.side() != 0) {
        price = c.side() * general.z().blocks().get(1).get(slack, slack);
        slack++;
      }
      lower[c.row()][c.column()] += c.row() == c.column() ? price : price / 2;
    }
    return lower;
  }

  private BlockMatrix matrix(SymmetricMatrix.Entries entries) {
    return BlockMatrix.of(SymmetricMatrix.of(n, entries));
  }

  /** X − τI ⪰ 0 keeps every entry within ±(1 − τ), so wider bounds need no row. */
  private static void listConstraints(NcmProblem ncm, int i, int j, Consumer<Constraint> list) {
    double reach = 1 - ncm.minEigenvalue();
    if (i == j) {
      list.accept(new Constraint(i, j, 0, reach));
    } else if (ncm.isFixed(i, j)) {
      list.accept(new Constraint(i, j, 0, ncm.matrix().get(i, j)));
    } else if (ncm.lower(i, j) == ncm.upper(i, j)) {
      list.accept(new Constraint(i, j, 0, ncm.lower(i, j)));
    } else {
      if (ncm.lower(i, j) > -reach) {
        list.accept(new Constraint(i, j, 1, ncm.lower(i, j)));
      }
      if (ncm.upper(i, j) < reach) {
        list.accept(new Constraint(i, j, -1, ncm.upper(i, j)));
      }
    }
  }

  private static boolean hasTerm(NcmProblem ncm, int i, int j) {
    return i != j && !ncm.isFixed(i, j) && squaredWeight(ncm, i, j) > 0;
  }

  private static double squaredWeight(NcmProblem ncm, int i, int j) {
    double h = Double.isNaN(ncm.matrix().get(i, j)) ? 0 : ncm.entryWeight(i, j);
    return ncm.assetWeight(i) * ncm.assetWeight(j) * h * h;
  }
}
