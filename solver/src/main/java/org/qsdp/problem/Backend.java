package org.qsdp.problem;

import java.util.Locale;
import org.qsdp.annotation.Internal;
import org.qsdp.linalg.Arenas;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.OpenBlas;

/** The library that does the dense linear algebra. */
public enum Backend {
  /** OpenBLAS where it is faster, and EJML, with one warning, where OpenBLAS cannot load. */
  AUTO,
  /** OpenBLAS on memory outside the Java heap. */
  NATIVE,
  /** EJML, in pure Java. */
  EJML;

  /** Below this order OpenBLAS does not win back the time that it takes to load. */
  private static final int NATIVE_PAYS_FROM = 16;

  /** The name on the command line and in results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The backend that runs for matrices of this order; never {@link #AUTO}. */
  @Internal
  public Backend resolve(long order) {
    if (this != AUTO) {
      return this;
    }
    return order >= NATIVE_PAYS_FROM && OpenBlas.loadsOrWarn() ? NATIVE : EJML;
  }

  /** Opens kernels for matrices of this order. */
  @Internal
  public Kernels open(long order, int threads) {
    return resolve(order) == NATIVE ? Arenas.openBlas(order, threads) : Arenas.ejml();
  }
}
