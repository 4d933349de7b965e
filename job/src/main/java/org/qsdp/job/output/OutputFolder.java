package org.qsdp.job.output;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qsdp.job.UsageException;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.storage.Entry;
import org.qsdp.job.storage.Location;

/** A run's output folder. A file appears in it whole or not at all. */
public final class OutputFolder {
  private static final Pattern PART = Pattern.compile("part-(\\d{5,9})\\.parquet");
  private static final String RUN = "run.json";
  private static final String INPUTS = "_inputs.json";
  private static final String REPORT = "report.html";
  private static final String SUCCESS = "_SUCCESS";
  private static final String WORK = "_work";
  private static final String SESSION = "session-";
  private static final String RESULTS = "results";

  private final Location root;

  public OutputFolder(Location root) {
    this.root = root;
  }

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Takes one row at a time. */
  @FunctionalInterface
  public interface RowVisitor {
    void visit(ResultRow row) throws IOException;
  }

  public Location root() {
    return root;
  }

  /**
   * The run that this folder holds.
   *
   * @throws UsageException if it holds none, or one in a newer format
   */
  public RunRecord run() throws IOException {
    return findRun()
        .orElseThrow(
            () ->
                new UsageException(
                    root + " is not a run's output: it has no readable " + RUN + "."));
  }

  /** Empty if there is no run.json, or one that another program wrote. */
  public Optional<RunRecord> findRun() throws IOException {
    // Replacing a file on HDFS takes two steps, between which only the new copy exists.
    for (Location file : List.of(root.child(RUN), work().child(RUN))) {
      if (file.exists()) {
        return readRun(file);
      }
    }
    return Optional.empty();
  }

  public void writeRun(RunRecord run) throws IOException {
    publishJson(RUN, run);
  }

  /** The stamps of the inputs when the run began. */
  public Map<String, String> inputs() throws IOException {
    Map<String, String> stamps = new TreeMap<>();
    if (root.child(INPUTS).exists()) {
      try (InputStream in = root.child(INPUTS).open()) {
        Json.MAPPER
            .readTree(in)
            .properties()
            .forEach(e -> stamps.put(e.getKey(), e.getValue().asText()));
      }
    }
    return stamps;
  }

  /**
   * Readies the folder for a driver's tasks, and removes what earlier drivers left half written.
   */
  public void begin(RunRecord run, Map<String, String> inputStamps, String session)
      throws IOException {
    unseal();
    writeRun(run);
    publishJson(INPUTS, new TreeMap<>(inputStamps));
    report().delete();
    for (Entry entry : work().list()) {
      if (entry.location().fileName().startsWith(SESSION)) {
        entry.location().delete();
      }
    }
    staging(session).makeFolder();
    results().makeFolder();
  }

  /** Streams these columns of every row written so far, in the same order each time. */
  public void forEachRow(Collection<Column<?>> columns, RowVisitor visitor) throws IOException {
    for (int batch : finishedBatches()) {
      ResultsFile.read(part(batch), columns, visitor);
    }
  }

  /** The batches whose results are in place, in order. */
  public Set<Integer> finishedBatches() throws IOException {
    Set<Integer> batches = new TreeSet<>();
    for (Entry entry : results().list()) {
      Matcher name = PART.matcher(entry.location().fileName());
      if (name.matches()) {
        batches.add(Integer.valueOf(name.group(1)));
      }
    }
    return batches;
  }

  public Location results() {
    return root.child(RESULTS);
  }

  public Location report() {
    return root.child(REPORT);
  }

  /** Where a batch's results belong. */
  public Location part(int batch) {
    return results().child(String.format(Locale.ROOT, "part-%05d.parquet", batch));
  }

  /** The folder of unfinished files, which goes when the run is finished. */
  public Location work() {
    return root.child(WORK);
  }

  /** Where one driver's tasks write their files before they move them into place. */
  public Location staging(String session) {
    return work().child(SESSION + session);
  }

  /** Writes or replaces report.html, and says where it is. */
  public Location writeReport(Content content) throws IOException {
    return publish(root.child("_" + REPORT), REPORT, content);
  }

  public boolean isSealed() throws IOException {
    return root.child(SUCCESS).exists();
  }

  /** Clears up, and marks the folder as complete. */
  public void seal() throws IOException {
    work().delete();
    root.child(SUCCESS).create().close();
  }

  /** Takes the mark away, before more is written. */
  public void unseal() throws IOException {
    root.child(SUCCESS).delete();
  }

  /** Removes what a run wrote, and nothing else. run.json goes last, so this can be repeated. */
  public void clear() throws IOException {
    unseal();
    for (int batch : finishedBatches()) {
      part(batch).delete();
    }
    if (results().list().isEmpty()) {
      results().delete();
    }
    for (String name : List.of(REPORT, INPUTS, WORK, RUN)) {
      root.child(name).delete();
    }
  }

  /** The names in the folder, less what a run leaves that dies before its first run.json. */
  public List<String> names() throws IOException {
    boolean onlyBegun =
        work().list().stream()
            .map(entry -> entry.location().fileName())
            .allMatch(name -> name.equals(RUN) || name.startsWith(SESSION));
    return root.list().stream()
        .map(entry -> entry.location().fileName())
        .filter(name -> !(name.equals(WORK) && onlyBegun))
        .toList();
  }

  /** Whether a run writes something of this name in its folder. */
  public static boolean isReserved(String name) {
    return Set.of(RUN, INPUTS, REPORT, SUCCESS, WORK, RESULTS).contains(name);
  }

  /** Whether a folder with these names in it is some run's output. */
  public static boolean isOutput(Collection<String> names) {
    return names.contains(RUN) && names.contains(INPUTS);
  }

  private static Optional<RunRecord> readRun(Location file) throws IOException {
    try (InputStream in = file.open()) {
      JsonNode json = Json.MAPPER.readTree(in);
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
      return Optional.of(Json.MAPPER.treeToValue(json, RunRecord.class));
    } catch (JacksonException foreign) {
      return Optional.empty();
    }
  }

  private void publishJson(String name, Object value) throws IOException {
    String json = Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
    publish(work().child(name), name, out -> out.write(json.getBytes(StandardCharsets.UTF_8)));
  }

  private Location publish(Location staged, String name, Content content) throws IOException {
    try (OutputStream out = staged.create()) {
      content.writeTo(out);
    } catch (IOException | RuntimeException failure) {
      staged.delete();
      throw failure;
    }
    staged.replace(root.child(name));
    return root.child(name);
  }

  /** Built on first use, which executors never reach. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
  }
}
