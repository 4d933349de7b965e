package org.qsdp.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.qsdp.io.json.JsonFile;
import org.qsdp.io.json.JsonLinesInstances;
import org.qsdp.io.matrix.MatrixInstances;
import org.qsdp.io.sdpa.SdpaFile;

/**
 * The instances of a file, one at a time. Every file has at least one, if only a refused one. An
 * {@code IOException} is a failure of the file system, never of the content.
 */
public interface InstanceReader extends Closeable {
  /** Opens a file; {@code fileId} is the id, or its start, of instances that have none. */
  static InstanceReader open(
      Source source, String fileId, NcmDefaults defaults, Admission admission) throws IOException {
    return open(source, fileId, defaults, admission, Position.START);
  }

  /** Opens a file at a position that an earlier reader of it gave. */
  static InstanceReader open(
      Source source, String fileId, NcmDefaults defaults, Admission admission, Position start)
      throws IOException {
    ReadRequest request = new ReadRequest(source, fileId, defaults, admission);
    Optional<Format> format = Format.of(source.name());
    try {
      return switch (format.orElseThrow(() -> unknownFormat(source))) {
        case DELIMITED, XLSX -> MatrixInstances.open(request, start);
        case JSON -> new SoleInstance(new JsonFile(request), start);
        case JSON_LINES -> JsonLinesInstances.open(request, start);
        case SDPA -> new SoleInstance(new SdpaFile(request), start);
      };
    } catch (InputException e) {
      boolean matrix = format.filter(f -> f == Format.DELIMITED || f == Format.XLSX).isPresent();
      return SoleInstance.refused(request.identity(matrix ? Identity.NCM : ""), e, start);
    }
  }

  /** The first instance of a local file, without defaults or a memory limit. */
  static Instance first(Path path) throws IOException {
    String id = Format.stem(String.valueOf(path.getFileName()));
    try (InstanceReader reader = open(Source.of(path), id, NcmDefaults.NONE, Admission.ANY)) {
      return reader.next().orElseThrow();
    }
  }

  /** The position of the next instance. */
  Position position();

  /** Builds the next instance; empty at the end of the file. */
  Optional<Instance> next() throws IOException;

  /** Passes over the next instance and describes it, without holding its numbers. */
  Optional<Outline> skim() throws IOException;

  /** Passes over the next instance without parsing it; false at the end of the file. */
  boolean skip() throws IOException;

  private static InputException unknownFormat(Source source) {
    return new Place(source.name())
        .invalid(
            "The name does not show the format. It must end in .csv, .tsv, .txt, .xlsx, .json,"
                + " .jsonl or .dat-s; text may add .gz.");
  }
}
