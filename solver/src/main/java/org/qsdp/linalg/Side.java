package org.qsdp.linalg;

/** The side on which a triangular factor multiplies. */
public enum Side {
  LEFT,
  RIGHT
}
