package org.qsdp.job.export;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qsdp.job.UsageException;
import org.qsdp.job.output.OutputFolder.Content;
import org.qsdp.job.storage.Entry;
import org.qsdp.job.storage.Location;

/**
 * The folder of an export. Its index says which id each file holds, and so which files a later
 * {@code --overwrite} may remove.
 */
final class ExportFolder {
  private static final String INDEX = "_export.json";
  private static final String STAGED = "_export.part";
  private static final int FORMAT_VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Location root;

  private ExportFolder(Location root) {
    this.root = root;
  }

  /** Makes way for these files, by id, or refuses before anything is changed. */
  static ExportFolder prepare(Location root, Map<String, String> files, boolean overwrite)
      throws IOException {
    if (root.entry().filter(entry -> !entry.isFolder()).isPresent()) {
      throw new UsageException(root + " is a file. Name a folder for the export.");
    }
    ExportFolder folder = new ExportFolder(root);
    List<Entry> present = root.list();
    if (!present.isEmpty() && !overwrite) {
      throw new UsageException(
          root
              + " is not empty. Name another folder, or give --overwrite to replace an earlier"
              + " export.");
    }
    folder.clear(present, files);
    ObjectNode index = JSON.createObjectNode().put("format_version", FORMAT_VERSION);
    files.forEach(index.putObject("files")::put);
    folder.write(
        INDEX, out -> out.write(JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(index)));
    return folder;
  }

  /** A file appears whole or not at all. */
  void write(String name, Content content) throws IOException {
    Location staged = root.child(STAGED);
    try (OutputStream out = staged.create()) {
      content.writeTo(out);
    }
    staged.replace(root.child(name));
  }

  private void clear(List<Entry> present, Map<String, String> files) throws IOException {
    Set<String> earlier = earlierFiles();
    Set<String> coming = files.values().stream().map(FileNames::fold).collect(Collectors.toSet());
    coming.add(INDEX);
    for (Entry entry : present) {
      String name = entry.location().fileName();
      if (coming.contains(FileNames.fold(name)) && (entry.isFolder() || !earlier.contains(name))) {
        throw new UsageException(
            entry.location()
                + " is in the way, and no export wrote it. Move it, or name another folder.");
      }
    }
    // The index stays until its successor replaces it, so that this can be repeated.
    earlier.remove(INDEX);
    for (Entry entry : present) {
      if (!entry.isFolder() && earlier.contains(entry.location().fileName())) {
        entry.location().delete();
      }
    }
  }

  private Set<String> earlierFiles() throws IOException {
    Set<String> names = new HashSet<>();
    JsonNode index = readIndex();
    if (index.path("format_version").asInt() > FORMAT_VERSION) {
      throw new UsageException(root + " was exported by a newer qsdp. Name another folder.");
    }
    if (index.has("format_version") && index.has("files")) {
      names.add(INDEX);
      index.path("files").forEach(name -> names.add(name.asText()));
    }
    return names;
  }

  private JsonNode readIndex() throws IOException {
    if (root.child(INDEX).entry().filter(entry -> !entry.isFolder()).isEmpty()) {
      return JSON.missingNode();
    }
    try (InputStream in = root.child(INDEX).open()) {
      return JSON.readTree(in);
    } catch (JacksonException foreign) {
      return JSON.missingNode();
    }
  }
}
