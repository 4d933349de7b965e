package org.qsdp.job.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.qsdp.io.Identity;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.Source;
import org.qsdp.job.plan.Loading;

/** The instances in a slice of a file that is read from start to end. */
final class SequentialInstances implements InstanceReader {
  private final InstanceReader reader;
  private long left;
  private boolean skipping;

  private SequentialInstances(Slice.Sequential slice, Loading loading) throws IOException {
    InputFile file = slice.file();
    Source source = new Guarded(loading.files().apply(file.uri()));
    reader =
        file.reader(loading.files())
            .read(
                new ReadRequest(source, file.id(), loading.options(), loading.admission()),
                slice.start());
    left = slice.count();
  }

  static InstanceReader open(Slice.Sequential slice, Loading loading) throws IOException {
    return new SequentialInstances(slice, loading);
  }

  @Override
  public Optional<Instance> next() throws IOException {
    skipping = false;
    return left-- > 0 ? reader.next() : Optional.empty();
  }

  @Override
  public Optional<Identity> skip() throws IOException {
    skipping = true;
    return left-- > 0 ? reader.skip() : Optional.empty();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  /** Keeps an instance that is skipped from its side tables, which may be why it is skipped. */
  private final class Guarded implements Source {
    private final Source file;

    Guarded(Source file) {
      this.file = file;
    }

    @Override
    public String name() {
      return file.name();
    }

    @Override
    public InputStream open() throws IOException {
      return file.open();
    }

    @Override
    public InputStream open(long offset) throws IOException {
      return file.open(offset);
    }

    @Override
    public long size() throws IOException {
      return file.size();
    }

    @Override
    public Source sibling(String relativePath) {
      if (skipping) {
        throw new IllegalArgumentException("Side tables are not read while skipping.");
      }
      return file.sibling(relativePath);
    }
  }
}
