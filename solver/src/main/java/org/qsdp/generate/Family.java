package org.qsdp.generate;

import org.qsdp.problem.Problem;
import org.qsdp.problem.Shape;

/** A family of random problems, with its parameters set. */
public sealed interface Family permits RpFamily, NcmFamily, UniformFamily {
  /** The instance of order n that the seed picks. */
  Problem generate(int n, long seed);

  /** The shape of the instances of order n, without generating one. */
  Shape shape(int n);
}
