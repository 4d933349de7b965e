package org.qsdp.job.testing;

import java.io.IOException;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;

/**
 * The local disk under the scheme {@code locked:}, which only a test's own settings name. Some
 * files are forbidden, to the planner too.
 */
public final class LockedFileSystem extends RawLocalFileSystem {
  public static final Set<String> FORBIDDEN = ConcurrentHashMap.newKeySet();

  @Override
  public URI getUri() {
    return URI.create("locked:///");
  }

  @Override
  public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
    if (FORBIDDEN.contains(path.getName())) {
      throw new AccessControlException("Permission denied");
    }
    return super.open(path, buffer);
  }
}
