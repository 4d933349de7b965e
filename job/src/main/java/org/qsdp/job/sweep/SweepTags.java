package org.qsdp.job.sweep;

/** The tags of a sweep's rows. Each parameter of the family is a tag too, under its own name. */
public final class SweepTags {
  public static final String FAMILY = "family";

  /** The family's parameters in one string, which is the same at every size. */
  public static final String PARAMETERS = "parameters";

  public static final String N = "n";
  public static final String SEED = "seed";

  /** The name of the method with its options. */
  public static final String VARIANT = "variant";

  private SweepTags() {}
}
