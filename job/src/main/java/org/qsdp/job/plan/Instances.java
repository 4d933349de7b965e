package org.qsdp.job.plan;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.Instance;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.Status;

/** The instances of one unit of work, each built when it is asked for. */
public interface Instances extends Closeable {
  /** Builds the next instance; empty at the end. */
  Optional<Instance> next() throws IOException;

  /** Passes over the next instance without building it; empty at the end. */
  Optional<Identity> skip() throws IOException;

  /** Builds one instance. */
  @FunctionalInterface
  interface Builder {
    Instance build() throws IOException;
  }

  /**
   * A unit of one instance. An {@link InvalidProblemException} or an {@link InputException} from
   * the builder becomes its refusal.
   */
  static Instances one(Identity identity, Builder builder) {
    return new Instances() {
      private boolean taken;

      @Override
      public Optional<Instance> next() throws IOException {
        if (skip().isEmpty()) {
          return Optional.empty();
        }
        try {
          return Optional.of(builder.build());
        } catch (InvalidProblemException e) {
          return refused(Status.INVALID_INPUT, e);
        } catch (InputException e) {
          return refused(e.status(), e);
        }
      }

      @Override
      public Optional<Identity> skip() {
        Optional<Identity> next = taken ? Optional.empty() : Optional.of(identity);
        taken = true;
        return next;
      }

      @Override
      public void close() {}

      private Optional<Instance> refused(Status status, Exception cause) {
        return Optional.of(
            new Instance.Refused(identity, status, String.valueOf(cause.getMessage())));
      }
    };
  }
}
