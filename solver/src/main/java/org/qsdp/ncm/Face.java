package org.qsdp.ncm;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.linalg.Vectors;

/**
 * The face of the cone to which the constraints confine X − τI: the matrices that annihilate some
 * vectors. Within it the problem has an interior again (facial reduction).
 *
 * @param nullVectors independent, and of length 1
 */
public record Face(List<double[]> nullVectors) {
  /** The face of a problem whose constraints force no null vector. */
  public static final Face WHOLE_CONE = new Face(List.of());

  /** A unit vector that is this near to the span of the others adds nothing to it. */
  private static final double DEPENDENT = 1e-4;

  /** The face of these unit vectors, less those that Gram–Schmidt finds to depend on others. */
  public static Face annihilating(List<double[]> vectors) {
    List<double[]> kept = new ArrayList<>();
    List<double[]> orthonormal = new ArrayList<>();
    for (double[] vector : vectors) {
      double[] rest = vector.clone();
      orthonormal.forEach(q -> Vectors.addScaled(-Vectors.dot(q, rest), q, rest));
      double length = Vectors.norm(rest);
      if (length > DEPENDENT) {
        kept.add(vector);
        orthonormal.add(Vectors.times(1 / length, rest));
      }
    }
    return new Face(List.copyOf(kept));
  }

  /** Whether there is no null vector. */
  public boolean isWholeCone() {
    return nullVectors.isEmpty();
  }

  /** The assets that take part in a null vector, in order. */
  public int[] assets() {
    return IntStream.range(0, isWholeCone() ? 0 : nullVectors.get(0).length)
        .filter(i -> nullVectors.stream().anyMatch(v -> Math.abs(v[i]) > DEPENDENT))
        .toArray();
  }
}
