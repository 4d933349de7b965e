package org.qsdp.job.storage;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.VersionInfo;

/** What qsdp adds to the settings of Hadoop's S3A connector. */
final class S3Settings {
  private static final String ACCESS_KEY = "fs.s3a.access.key";
  private static final String ENDPOINT = "fs.s3a.endpoint";

  private S3Settings() {}

  /**
   * Adds what the driver's {@code AWS_*} variables say, since executors lack them. The keys go as a
   * set or not at all: a token from one source does not fit a key from another.
   */
  static Map<String, String> withVariables(
      Map<String, String> given, Map<String, String> variables) {
    Map<String, String> settings = new HashMap<>();
    Optional<String> key = first(variables, "AWS_ACCESS_KEY_ID");
    Optional<String> secret = first(variables, "AWS_SECRET_ACCESS_KEY");
    if (key.isPresent() && secret.isPresent() && !given.containsKey(ACCESS_KEY)) {
      settings.put(ACCESS_KEY, key.get());
      settings.put("fs.s3a.secret.key", secret.get());
      first(variables, "AWS_SESSION_TOKEN")
          .ifPresent(token -> settings.put("fs.s3a.session.token", token));
    }
    Optional<String> endpoint = first(variables, "AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL");
    if (endpoint.isPresent() && !given.containsKey(ENDPOINT)) {
      settings.put(ENDPOINT, endpoint.get());
      // Without an endpoint S3A finds each bucket's region, which may not be the machine's.
      first(variables, "AWS_REGION", "AWS_DEFAULT_REGION")
          .ifPresent(region -> settings.put("fs.s3a.endpoint.region", region));
    }
    settings.putAll(given);
    return settings;
  }

  /** Hadoop 3.5's default stream fetches parts of a Parquet file that qsdp does not ask for. */
  static void addDefaults(Configuration configuration) {
    configuration.setIfUnset("fs.s3a.input.stream.type", "classic");
  }

  /** The way out when a URI on S3 has no file system, after a full stop; or nothing. */
  static String advice(String uri, Throwable failure) {
    if (uri.matches("s3n?://.*") && failure instanceof UnsupportedFileSystemException) {
      return ". Write s3a:// instead.";
    }
    boolean lacksClass =
        failure instanceof LinkageError || failure.getCause() instanceof ClassNotFoundException;
    if (uri.startsWith("s3a://") && lacksClass) {
      return ". S3 needs the connector that matches this Spark: add --packages"
          + " org.apache.hadoop:hadoop-aws:"
          + VersionInfo.getVersion()
          + " to Spark's options.";
    }
    return "";
  }

  private static Optional<String> first(Map<String, String> variables, String... names) {
    return Stream.of(names)
        .map(name -> variables.getOrDefault(name, ""))
        .filter(value -> !value.isEmpty())
        .findFirst();
  }
}
