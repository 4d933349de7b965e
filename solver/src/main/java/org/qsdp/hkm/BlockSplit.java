package org.qsdp.hkm;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.problem.Block;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.DiagonalMatrix;
import org.qsdp.problem.Point;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.SparseMatrix;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The same problem on its true blocks. Rows of X that no chain of data entries links stay uncoupled
 * all along the central path, so each connected set of rows becomes a block, and the lone rows
 * share one diagonal block.
 */
final class BlockSplit {
  private final QsdpProblem original;

  /** For each old block, the number of its first row among all n. */
  private final int[] corner;

  /** For each of the n rows, its new block and its place there. */
  private final int[] block;

  private final int[] index;
  private final List<Integer> sizes = new ArrayList<>();

  /** The links that would still make every dense block one set. At 0, the search can stop. */
  private int missingLinks;

  private BlockSplit(QsdpProblem original) {
    this.original = original;
    List<Integer> old = original.blockSizes();
    corner = new int[old.size() + 1];
    for (int k = 0; k < old.size(); k++) {
      corner[k + 1] = corner[k] + Math.abs(old.get(k));
      missingLinks += Math.max(0, old.get(k) - 1);
    }
    block = new int[original.order()];
    index = new int[original.order()];
    assign(components());
  }

  /** Empty if no block falls apart. */
  static Optional<BlockSplit> of(QsdpProblem problem) {
    BlockSplit split = new BlockSplit(problem);
    boolean smaller = Blocks.entries(split.sizes) < Blocks.entries(problem.blockSizes());
    return smaller ? Optional.of(split) : Optional.empty();
  }

  QsdpProblem problem() {
    return QsdpProblem.of(sizes, move(original.cost()))
        .withConstraints(
            original.constraints().stream().map(this::move).toList(), original.rightSides())
        .withQuadraticTerms(
            original.quadraticTerms().stream().map(this::move).toList(), original.targets());
  }

  /** Puts the candidate's point back on the original blocks. */
  Candidate join(Candidate found) {
    Point point = found.point();
    if (point == null) {
      return found;
    }
    Point joined = new Point(join(point.x()), point.y(), join(point.z()));
    return new Candidate(found.claim(), joined, found.effort(), found.message());
  }

  /** For each row, the first row of its connected set, by union-find. */
  private int[] components() {
    int[] parent = new int[block.length];
    for (int row = 0; row < parent.length; row++) {
      parent[row] = row;
    }
    link(List.of(original.cost()), parent);
    link(original.constraints(), parent);
    link(original.quadraticTerms(), parent);
    for (int row = 0; row < parent.length; row++) {
      parent[row] = root(parent, row);
    }
    return parent;
  }

  private void link(List<SparseMatrix> matrices, int[] parent) {
    for (SparseMatrix matrix : matrices) {
      for (int e = 0; e < matrix.size() && missingLinks > 0; e++) {
        int first = root(parent, corner[matrix.block(e)] + matrix.row(e));
        int second = root(parent, corner[matrix.block(e)] + matrix.column(e));
        parent[Math.max(first, second)] = Math.min(first, second);
        missingLinks -= first == second ? 0 : 1;
      }
    }
  }

  private void assign(int[] first) {
    int[] members = new int[first.length];
    int diagonal = 0;
    for (int row : first) {
      diagonal += ++members[row] == 2 ? 1 : 0;
    }
    int lone = 0;
    for (int row = 0; row < first.length; row++) {
      if (members[row] == 1) {
        block[row] = diagonal;
        index[row] = lone++;
      } else if (first[row] == row) {
        block[row] = sizes.size();
        sizes.add(1);
      } else {
        block[row] = block[first[row]];
        index[row] = sizes.get(block[row]);
        sizes.set(block[row], index[row] + 1);
      }
    }
    if (lone > 0) {
      sizes.add(-lone);
    }
  }

  private SparseMatrix move(SparseMatrix matrix) {
    SparseMatrix.Builder moved = SparseMatrix.builder();
    for (int e = 0; e < matrix.size(); e++) {
      int row = corner[matrix.block(e)] + matrix.row(e);
      int column = corner[matrix.block(e)] + matrix.column(e);
      moved.add(block[row], index[row], index[column], matrix.value(e));
    }
    return moved.build();
  }

  private BlockMatrix join(BlockMatrix split) {
    List<Block> blocks = new ArrayList<>();
    for (int size : original.blockSizes()) {
      int first = corner[blocks.size()];
      SymmetricMatrix.Entries entries = (i, j) -> entry(split, first + i, first + j);
      blocks.add(
          size > 0
              ? SymmetricMatrix.of(size, entries)
              : DiagonalMatrix.of(
                  IntStream.range(0, -size).mapToDouble(i -> entries.at(i, i)).toArray()));
    }
    return new BlockMatrix(blocks);
  }

  private double entry(BlockMatrix split, int row, int column) {
    return block[row] == block[column]
        ? split.blocks().get(block[row]).get(index[row], index[column])
        : 0;
  }

  private static int root(int[] parent, int row) {
    int node = row;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }
}
