package org.qsdp.job.parquet.encoding;

/** Bytes that no sound Parquet file has. The message is a clause for the user, with a full stop. */
public final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Says what is wrong, such as "a page fails its checksum." */
  public Damage(String clause) {
    super(clause);
  }
}
