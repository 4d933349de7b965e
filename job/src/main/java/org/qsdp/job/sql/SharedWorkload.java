package org.qsdp.job.sql;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.plan.Workload;

/** A workload that reaches each executor once, as bytes, which every serialiser can carry. */
final class SharedWorkload implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Broadcast<byte[]> bytes;
  private transient @Nullable Workload workload;

  SharedWorkload(JavaSparkContext context, Workload workload) {
    bytes = context.broadcast(SerializationUtils.serialize(workload));
  }

  /** The workload. Each task has its own copy of this object, and unpacks it once. */
  Workload get() {
    if (workload == null) {
      // The stream is opened here, so that it finds classes through the loader of our jar.
      try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.value()))) {
        workload = (Workload) in.readObject();
      } catch (IOException | ClassNotFoundException unreadable) {
        throw new IllegalStateException("The executor's jar is not the driver's.", unreadable);
      }
    }
    return workload;
  }
}
