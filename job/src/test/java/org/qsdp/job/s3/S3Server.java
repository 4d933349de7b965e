package org.qsdp.job.s3;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qsdp.job.testing.Program;

/**
 * S3Proxy as a process on loopback, with one bucket in memory. The product reaches it through a
 * {@link Relay}, and the test by plain HTTP.
 */
final class S3Server implements AutoCloseable {
  static final String BUCKET = "bucket";

  /** Made-up keys, and no look-up of a cloud's metadata address. */
  static final Map<String, String> VARIABLES =
      Map.of(
          "AWS_ACCESS_KEY_ID", "dummy",
          "AWS_SECRET_ACCESS_KEY", "dummy",
          "AWS_SESSION_TOKEN", "",
          "AWS_EC2_METADATA_DISABLED", "true",
          "NO_PROXY", "127.0.0.1");

  private static final String LOGGING =
      """
      <configuration>
        <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
          <encoder><pattern>%msg%n</pattern></encoder>
        </appender>
        <root level="info"><appender-ref ref="out"/></root>
      </configuration>
      """;

  private static final Pattern KEY = Pattern.compile("<Key>([^<]*[^/<])</Key>");

  final Relay relay;
  private final Path folder;
  private final Map<String, List<String>> connectors = new HashMap<>();
  private final int port;
  private final Program process;

  S3Server(Path folder) throws IOException {
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path properties =
        Files.write(
            folder.resolve("s3proxy.conf"),
            List.of(
                "s3proxy.endpoint=http://127.0.0.1:" + port,
                "s3proxy.authorization=none",
                "s3proxy.ignore-unknown-headers=true",
                "jclouds.provider=transient",
                "jclouds.identity=dummy",
                "jclouds.credential=dummy"));
    // Without a configuration it logs every byte.
    Path logging = Files.writeString(folder.resolve("logback.xml"), LOGGING);
    relay = new Relay(port);
    process =
        Program.start(
            folder,
            Map.of("CLASSPATH", String.join(File.pathSeparator, jars(folder, "-Pserver"))),
            Program.JAVA,
            List.of(Program.QUICK_JVM.split(" ")),
            "-Xmx1g",
            "-Dlogback.configurationFile=" + logging,
            "org.gaul.s3proxy.Main",
            "--properties",
            properties);
    try {
      process.await("(Started ServerConnector)");
      send("PUT", "", null, new byte[0]);
    } catch (IOException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  /** The jars of the S3A connector. */
  List<String> connector(String hadoop) throws IOException {
    if (!connectors.containsKey(hadoop)) {
      connectors.put(hadoop, jars(folder, "-Pconnector", "-Dhadoop.version=" + hadoop));
    }
    return connectors.get(hadoop);
  }

  static String uri(String key) {
    return "s3a://" + BUCKET + "/" + key;
  }

  /** Hadoop's settings, less the keys. They leave the connector no other address to try. */
  Map<String, String> settings() {
    return Map.of(
        "fs.s3a.endpoint", "http://127.0.0.1:" + relay.port(),
        "fs.s3a.endpoint.region", "us-east-1",
        "fs.s3a.audit.enabled", "true",
        "fs.s3a.multipart.size", "5M",
        "fs.s3a.path.style.access", "true",
        "fs.s3a.connection.ssl.enabled", "false",
        "fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");
  }

  /** Copies a file, or the files below a folder. */
  void upload(Path local, String key) throws IOException {
    try (Stream<Path> files = Files.walk(local)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String below = file.equals(local) ? "" : "/" + local.relativize(file);
        send("PUT", "/" + key + below, null, Files.readAllBytes(file));
      }
    }
  }

  /** Copies the objects below a folder, and returns the copy. */
  Path download(String folder, Path parent) throws IOException {
    Path copy = Files.createTempDirectory(parent, "copy");
    String listing =
        new String(send("GET", "", "prefix=" + folder + "/", null), StandardCharsets.UTF_8);
    for (String key : KEY.matcher(listing).results().map(match -> match.group(1)).toList()) {
      Path file = copy.resolve(key.substring(folder.length() + 1));
      Files.createDirectories(file.getParent());
      Files.write(file, send("GET", "/" + key, null, null));
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    process.close();
    relay.close();
  }

  private byte[] send(String method, String key, String query, byte[] body) throws IOException {
    URI uri;
    try {
      uri = new URI("http", null, "127.0.0.1", port, "/" + BUCKET + key, query, null);
    } catch (URISyntaxException wrong) {
      throw new IOException(wrong);
    }
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(method);
    if (body != null) {
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/octet-stream");
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body);
      }
    }
    assertThat(connection.getResponseCode()).as("%s %s", method, uri).isEqualTo(200);
    try (InputStream in = connection.getInputStream()) {
      return in.readAllBytes();
    }
  }

  private static List<String> jars(Path folder, String... options) throws IOException {
    Path list = Files.createTempFile(folder, "jars", ".txt");
    Program.start(
            folder,
            Map.of("MAVEN_OPTS", Program.QUICK_JVM),
            "mvn",
            List.of("-B", "-q", "-f", Program.ROOT.resolve("job/s3/pom.xml")),
            List.of(options),
            "dependency:build-classpath",
            "-Dmdep.outputFile=" + list)
        .expect(0);
    return List.of(Files.readString(list).strip().split(File.pathSeparator));
  }
}
