package org.qsdp.job;

import java.util.Objects;

/** The product's version, from the jar's manifest. */
public final class Version {
  public static final String NUMBER =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "development");

  private Version() {}
}
