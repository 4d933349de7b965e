package org.qsdp.io;

import java.util.Map;
import java.util.Optional;
import org.qsdp.problem.Shape;

/** A file to read, and the terms on which to read it. */
public record ReadRequest(Source source, String fileId, NcmDefaults defaults, Admission admission) {
  public Place place() {
    return new Place(source.name());
  }

  public Identity identity(String kind) {
    return new Identity(fileId, source.name(), kind, Map.of());
  }

  /** The same for one of the file's several sheets or lines. */
  public ReadRequest part(String name) {
    return new ReadRequest(source, fileId + "#" + name, defaults, admission);
  }

  /** Returns the shape if there is room for it. */
  public Shape admit(Shape shape, Place place) {
    Optional<String> refusal = admission.check(shape);
    if (refusal.isPresent()) {
      throw place.tooLarge(refusal.get());
    }
    return shape;
  }
}
