package org.qsdp.linalg;

/** How a matrix stores its entries. They are read and written as doubles either way. */
public enum Precision {
  SINGLE,
  DOUBLE
}
