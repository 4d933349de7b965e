package org.qsdp.job.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.qsdp.io.Source;

/** A file or folder, which need not exist. As a {@link Source}, it goes by its display name. */
public final class Location implements Source {
  /** The stamp of a file that does not exist. */
  public static final String ABSENT = "absent";

  private final FileSystem system;
  private final Path path;

  private Location(FileSystem system, Path path) {
    this.system = system;
    this.path = path;
  }

  static Location of(Path path, Configuration configuration) throws IOException {
    FileSystem system = path.getFileSystem(configuration);
    // The local system's checksum files would move apart from their data.
    if (system instanceof LocalFileSystem local) {
      system = local.getRaw();
    }
    return new Location(system, system.makeQualified(path));
  }

  /** The full URI, which {@link Storage#at} turns back into this location in any process. */
  public String uri() {
    return path.toString();
  }

  /** The URI, or for a local file its plain path. */
  @Override
  public String name() {
    return isLocal() ? path.toUri().getPath() : uri();
  }

  /** The last part of the path. */
  public String fileName() {
    return path.getName();
  }

  /** Whether this is a {@code file:} path, which other machines may not see. */
  public boolean isLocal() {
    return "file".equals(path.toUri().getScheme());
  }

  /** The path on this machine, if it is a plain local file. */
  public Optional<File> localFile() {
    return system.getClass() == RawLocalFileSystem.class
        ? Optional.of(((RawLocalFileSystem) system).pathToFile(path))
        : Optional.empty();
  }

  public Location child(String name) {
    // The prefix keeps a colon in the name from reading as a scheme.
    return new Location(system, new Path(path, new Path(null, null, "./" + name)));
  }

  @Override
  public Location sibling(String relativePath) {
    Path other =
        new Path(null, null, relativePath.startsWith("/") ? relativePath : "./" + relativePath);
    return new Location(system, new Path(path.getParent(), other));
  }

  /** Whether the other location is this one or lies below it. */
  public boolean contains(Location other) {
    return (other.uri() + "/").startsWith(uri().endsWith("/") ? uri() : uri() + "/");
  }

  public Optional<Entry> entry() throws IOException {
    try {
      return Optional.of(entry(system.getFileStatus(path)));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  /** The file's {@link Entry#stamp}. */
  public String stamp() throws IOException {
    return entry().map(Entry::stamp).orElse(ABSENT);
  }

  public boolean exists() throws IOException {
    return entry().isPresent();
  }

  /** The folder's entries by name; none if it does not exist. */
  public List<Entry> list() throws IOException {
    try {
      return entries(system.listStatus(path));
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  /** What matches this location when it is read as a glob, by name. */
  public List<Entry> matches() throws IOException {
    FileStatus[] matches = system.globStatus(path);
    return matches == null ? List.of() : entries(matches);
  }

  @Override
  public long size() throws IOException {
    return system.getFileStatus(path).getLen();
  }

  @Override
  public InputStream open() throws IOException {
    return system.open(path);
  }

  @Override
  public InputStream open(long offset) throws IOException {
    FSDataInputStream in = system.open(path);
    try {
      in.seek(offset);
      return in;
    } catch (IOException failure) {
      in.close();
      throw failure;
    }
  }

  /** Creates or empties the file, and makes its folders. */
  public OutputStream create() throws IOException {
    if (localFile().isEmpty()) {
      return system.create(path, true);
    }
    // Without its native library Hadoop starts a chmod process for each file that it creates.
    File file = localFile().get();
    Files.createDirectories(file.toPath().getParent());
    return new BufferedOutputStream(Files.newOutputStream(file.toPath()), 1 << 16);
  }

  public void makeFolder() throws IOException {
    if (!system.mkdirs(path)) {
      throw new IOException("Cannot create the folder " + name() + ".");
    }
  }

  /** Renames this file. If the target exists, either of the two may be the one that stays. */
  public void moveTo(Location target) throws IOException {
    if (!system.rename(path, target.path)) {
      if (!target.exists()) {
        throw new IOException("Cannot rename " + name() + " to " + target.name() + ".");
      }
      delete();
    }
  }

  /** Renames this file over the target. On HDFS there is a moment when the target is absent. */
  public void replace(Location target) throws IOException {
    if (!system.rename(path, target.path)) {
      target.delete();
      moveTo(target);
    }
  }

  /** Deletes the file, or the folder with all that it holds, if it exists. */
  public void delete() throws IOException {
    if (!system.delete(path, true) && exists()) {
      throw new IOException("Cannot delete " + name() + ".");
    }
  }

  @Override
  public String toString() {
    return name();
  }

  private List<Entry> entries(FileStatus[] statuses) {
    return Arrays.stream(statuses)
        .map(this::entry)
        .sorted(Comparator.comparing(entry -> entry.location().uri()))
        .toList();
  }

  private Entry entry(FileStatus status) {
    Location location = new Location(system, system.makeQualified(status.getPath()));
    return new Entry(location, status.isDirectory(), status.getLen(), status.getModificationTime());
  }
}
