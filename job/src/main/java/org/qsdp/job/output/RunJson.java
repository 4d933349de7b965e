package org.qsdp.job.output;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.qsdp.job.UsageException;
import org.qsdp.job.storage.Content;
import org.qsdp.job.storage.Location;

/** Reads and writes the two JSON files of an output folder: run.json and _inputs.json. */
final class RunJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private RunJson() {}

  /** A run's record, or the stamps of its inputs, as the content of a file. */
  static Content of(Object value) throws IOException {
    String json = MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
    return out -> out.write(json.getBytes(StandardCharsets.UTF_8));
  }

  /** Empty if another program wrote the file. */
  static Optional<RunRecord> readRun(Location file) throws IOException {
    // Read first, so that a failure of the file system cannot pass for a foreign file.
    byte[] bytes = bytes(file);
    try {
      JsonNode json = MAPPER.readTree(bytes);
      if (!json.path("versions").has("qsdp")) {
        return Optional.empty();
      }
      int version = json.path("format_version").asInt();
      if (version > RunRecord.FORMAT_VERSION) {
        throw new UsageException(
            file
                + " is in format "
                + version
                + ", and this qsdp reads format "
                + RunRecord.FORMAT_VERSION
                + ". Use a newer qsdp.");
      }
      return Optional.of(MAPPER.treeToValue(json, RunRecord.class));
    } catch (JacksonException | CharConversionException foreign) {
      return Optional.empty();
    }
  }

  static Map<String, String> readStamps(Location file) throws IOException {
    Map<String, String> stamps = new TreeMap<>();
    MAPPER
        .readTree(bytes(file))
        .properties()
        .forEach(input -> stamps.put(input.getKey(), input.getValue().asText()));
    return stamps;
  }

  private static byte[] bytes(Location file) throws IOException {
    try (InputStream in = file.open()) {
      return in.readAllBytes();
    }
  }
}
