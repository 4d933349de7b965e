package org.qsdp.io;

import java.io.IOException;
import java.util.Optional;
import org.qsdp.problem.Shape;

/** A file that is one JSON problem. */
record JsonFile(Request request) implements SoleInstance.Content {
  @Override
  public Instance read() throws IOException {
    try (Text text = Text.open(request.source())) {
      JsonProblem problem = new JsonProblem(text, request, 1);
      problem.readFields();
      return Expansion.reconsider(problem.instance(request.fileId()), request.source());
    } catch (InputException e) {
      return new Instance.Refused(request.identity(""), e);
    }
  }

  @Override
  public Outline skim() throws IOException {
    try (Text text = Text.open(request.source())) {
      JsonProblem problem = new JsonProblem(text, request, 1);
      Optional<Shape> shape = problem.skimFields();
      return new Outline(problem.identity(request.fileId()), Position.START, shape);
    } catch (InputException e) {
      return new Outline(request.identity(""), Position.START, Optional.empty());
    }
  }
}
