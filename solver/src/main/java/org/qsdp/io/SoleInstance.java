package org.qsdp.io;

import java.io.IOException;
import java.util.Optional;

/** The reader of a file that holds one instance. */
public final class SoleInstance implements InstanceReader {
  /** Each method opens and closes the file itself. */
  public interface Content {
    Instance read() throws IOException;

    Outline skim() throws IOException;
  }

  private final Content content;
  private boolean done;

  SoleInstance(Content content, Position start) {
    this.content = content;
    this.done = start.index() > 0;
  }

  /** A file that is refused as a whole. */
  static InstanceReader refused(Identity identity, InputException cause, Position start) {
    Content refusal =
        new Content() {
          @Override
          public Instance read() {
            return new Instance.Refused(identity, cause);
          }

          @Override
          public Outline skim() {
            return new Outline(identity, Position.START, Optional.empty());
          }
        };
    return new SoleInstance(refusal, start);
  }

  @Override
  public Position position() {
    return new Position(done ? 1 : 0, 0, 1);
  }

  @Override
  public Optional<Instance> next() throws IOException {
    return skip() ? Optional.of(content.read()) : Optional.empty();
  }

  @Override
  public Optional<Outline> skim() throws IOException {
    return skip() ? Optional.of(content.skim()) : Optional.empty();
  }

  @Override
  public boolean skip() {
    boolean there = !done;
    done = true;
    return there;
  }

  @Override
  public void close() {}
}
