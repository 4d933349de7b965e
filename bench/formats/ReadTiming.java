import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.qsdp.io.Admission;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceFile;
import org.qsdp.io.Position;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.Source;
import org.qsdp.io.format.Formats;
import org.qsdp.option.OptionValues;

/**
 * Times the reading of files, without solving: prints the instances and the least seconds of each.
 */
public final class ReadTiming {
  private ReadTiming() {}

  /** The arguments are the number of rounds, and the files. */
  public static void main(String[] arguments) throws IOException {
    double[] least = new double[arguments.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    long[] counts = new long[arguments.length];
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    for (int round = 0; round < Integer.parseInt(arguments[0]); round++) {
      for (int k = 1; k < arguments.length; k++) {
        long start = clock.getCurrentThreadCpuTime();
        counts[k] = read(Path.of(arguments[k]));
        least[k] = Math.min(least[k], (clock.getCurrentThreadCpuTime() - start) / 1e9);
      }
    }
    for (int k = 1; k < arguments.length; k++) {
      System.out.println(counts[k] + " " + least[k]);
    }
  }

  private static long read(Path file) throws IOException {
    ReadRequest request = new ReadRequest(Source.of(file), "", OptionValues.NONE, Admission.ANY);
    long count = 0;
    try (InstanceFile reader = Formats.STANDARD.open(request, Position.START)) {
      for (Optional<Instance> next = reader.next();
          next.isPresent();
          next = reader.next(), count++) {
        if (next.get() instanceof Instance.Refused refused) {
          throw new IllegalArgumentException(refused.message());
        }
      }
    }
    return count;
  }
}
