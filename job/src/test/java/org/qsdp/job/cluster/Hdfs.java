package org.qsdp.job.cluster;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.qsdp.job.testing.Program;

/** A name node and a data node from Hadoop's minicluster jar, as processes on loopback. */
public final class Hdfs implements AutoCloseable {
  private static final List<String> ADDRESSES =
      List.of(
          "namenode.http-address",
          "datanode.address",
          "datanode.ipc.address",
          "datanode.http.address");

  private final Path folder;
  private final String uri;
  private final List<Program> nodes = new ArrayList<>();

  public Hdfs(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      uri = "hdfs://127.0.0.1:" + free.getLocalPort();
    }
    Files.writeString(
        folder.resolve("log4j2.properties"),
        Files.readString(Program.ROOT.resolve("conf/log4j2.properties"))
            .replace("= warn", "= info"));
    try {
      start("namenode.NameNode", "-format").expect(0);
      start("namenode.NameNode").await("(RPC up)");
      start("datanode.DataNode").await("(uccessfully sent block report)");
    } catch (IOException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  public String uri(String name) {
    return uri + "/" + name;
  }

  void put(Path local, String name) throws IOException {
    try (FileSystem system = FileSystem.newInstance(URI.create(uri), new Configuration())) {
      system.copyFromLocalFile(
          new org.apache.hadoop.fs.Path(local.toString()),
          new org.apache.hadoop.fs.Path(uri(name)));
    }
  }

  void get(String name, Path local) throws IOException {
    try (FileSystem system = FileSystem.newInstance(URI.create(uri), new Configuration())) {
      system.copyToLocalFile(
          false,
          new org.apache.hadoop.fs.Path(uri(name)),
          new org.apache.hadoop.fs.Path(local.toString()),
          true);
    }
  }

  @Override
  public void close() {
    nodes.forEach(Program::close);
  }

  private Program start(String name, Object... arguments) throws IOException {
    Program node =
        Program.start(
            folder,
            Map.of(
                "CLASSPATH", folder + File.pathSeparator + System.getProperty("java.class.path")),
            Program.JAVA,
            List.of(Program.QUICK_JVM.split(" ")),
            "-Xmx256m",
            "org.apache.hadoop.hdfs.server." + name,
            "-Dfs.defaultFS=" + uri,
            "-Dhadoop.tmp.dir=" + folder,
            "-Ddfs.datanode.hostname=127.0.0.1",
            ADDRESSES.stream().map(key -> "-Ddfs." + key + "=127.0.0.1:0").toList(),
            List.of(arguments));
    nodes.add(node);
    return node;
  }
}
