package org.qsdp.spark;

import org.apache.spark.sql.catalyst.analysis.NoSuchFunctionException;
import org.apache.spark.sql.connector.catalog.FunctionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.qsdp.job.sql.NearestCorrelationFunction;

/**
 * The catalog of the SQL function {@code qsdp.nearest_correlation}. A session finds it through the
 * setting {@code spark.sql.catalog.qsdp=org.qsdp.spark.QsdpCatalog}, which can be made at any time.
 */
public final class QsdpCatalog implements FunctionCatalog {
  static final String NAME = "qsdp";

  private final UnboundFunction function = new NearestCorrelationFunction();
  private String name = NAME;

  /** Spark calls this. */
  public QsdpCatalog() {}

  @Override
  public void initialize(String name, CaseInsensitiveStringMap options) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Identifier[] listFunctions(String[] namespace) {
    return namespace.length == 0
        ? new Identifier[] {Identifier.of(namespace, function.name())}
        : new Identifier[0];
  }

  @Override
  public UnboundFunction loadFunction(Identifier identifier) throws NoSuchFunctionException {
    if (identifier.namespace().length > 0 || !identifier.name().equalsIgnoreCase(function.name())) {
      throw new NoSuchFunctionException(identifier);
    }
    return function;
  }
}
