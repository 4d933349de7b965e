package org.qsdp.job.worker;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.qsdp.io.Source;
import org.qsdp.job.storage.Location;
import org.qsdp.job.storage.Storage;

/** Finds input files, and notes which other files they lead to, for a resumed run to check. */
final class SideTables {
  private final Storage storage;
  private final Map<String, String> stamps = new HashMap<>();

  SideTables(Storage storage) {
    this.storage = storage;
  }

  Source input(String uri) {
    return new Watched(storage.at(uri), false);
  }

  /** The stamps of the side tables that were looked at, by URI. */
  Map<String, String> stamps() {
    return stamps;
  }

  private final class Watched implements Source {
    private final Location location;
    private final boolean isSide;

    Watched(Location location, boolean isSide) {
      this.location = location;
      this.isSide = isSide;
    }

    @Override
    public String name() {
      return location.name();
    }

    @Override
    public InputStream open() throws IOException {
      return noted().open();
    }

    @Override
    public InputStream open(long offset) throws IOException {
      return noted().open(offset);
    }

    @Override
    public long size() throws IOException {
      return noted().size();
    }

    @Override
    public Source sibling(String relativePath) {
      return new Watched(location.sibling(relativePath), true);
    }

    private Location noted() throws IOException {
      if (isSide && !stamps.containsKey(location.uri())) {
        stamps.put(location.uri(), location.stamp());
      }
      return location;
    }
  }
}
