import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageTypeParser;
import org.qsdp.generate.UniformFamily;

/**
 * Writes a table of uniform random matrices as Spark would: with Parquet's own writer, Snappy, and
 * row groups of 128 MiB. Arguments: FILE N COUNT.
 */
public final class Tables extends WriteSupport<Integer> {
  private static final String SCHEMA =
      """
      message matrices {
        optional binary instance_id (STRING);
        optional group matrix (LIST) { repeated group list { optional double element; } }
      }""";

  private final int n;
  private RecordConsumer out;

  private Tables(int n) {
    this.n = n;
  }

  public static void main(String[] arguments) throws IOException {
    Builder builder = new Builder(new Path(arguments[0]), Integer.parseInt(arguments[1]));
    try (ParquetWriter<Integer> writer =
        builder.withCompressionCodec(CompressionCodecName.SNAPPY).build()) {
      for (int seed = Integer.parseInt(arguments[2]); seed > 0; seed--) {
        writer.write(seed);
      }
    }
  }

  @Override
  public WriteContext init(Configuration configuration) {
    return new WriteContext(MessageTypeParser.parseMessageType(SCHEMA), Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    out = consumer;
  }

  @Override
  public void write(Integer seed) {
    double[] entries = new UniformFamily().generate(n, seed).matrix().toFlatArray();
    out.startMessage();
    field("instance_id", 0, () -> out.addBinary(Binary.fromString("n" + n + "-" + seed)));
    field("matrix", 1, () -> group(() -> field("list", 0, () -> elements(entries))));
    out.endMessage();
  }

  private void elements(double[] entries) {
    for (double entry : entries) {
      group(() -> field("element", 0, () -> out.addDouble(entry)));
    }
  }

  private void field(String name, int index, Runnable content) {
    out.startField(name, index);
    content.run();
    out.endField(name, index);
  }

  private void group(Runnable content) {
    out.startGroup();
    content.run();
    out.endGroup();
  }

  private static final class Builder extends ParquetWriter.Builder<Integer, Builder> {
    private final int n;

    Builder(Path file, int n) {
      super(file);
      this.n = n;
      // Parquet looks at sizes every hundred rows, which is too seldom for large matrices.
      withMinRowCountForPageSizeCheck(1);
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Integer> getWriteSupport(Configuration configuration) {
      return new Tables(n);
    }
  }
}
