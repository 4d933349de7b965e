package org.qsdp.job.input;

import java.io.Serializable;
import org.qsdp.io.Position;
import org.qsdp.job.parquet.PageStart;
import org.qsdp.job.plan.Cost;
import org.qsdp.problem.Status;

/** Consecutive instances of one file: a unit of work. */
sealed interface Slice extends Serializable {
  /** The count of a slice that runs to the end of its file. */
  long ALL = Long.MAX_VALUE;

  InputFile file();

  /** The place of the slice's first instance in the file, from 0. */
  long first();

  long count();

  double cost();

  /** A slice that begins where this one does. */
  Slice resized(long newCount, double newCost);

  /** Instances of a file that is read from start to end, from a {@link Position} on. */
  record Sequential(InputFile file, long first, long offset, long line, long count, double cost)
      implements Slice {
    static Sequential of(InputFile file, Position start, long count, double cost) {
      return new Sequential(file, start.index(), start.offset(), start.line(), count, cost);
    }

    @Override
    public Sequential resized(long newCount, double newCost) {
      return of(file, start(), newCount, newCost);
    }

    Position start() {
      return new Position(first, offset, line);
    }
  }

  /**
   * Rows of one row group of a Parquet table.
   *
   * @param row the first, counted from the start of the group
   * @param page where in the column of matrices to start looking for it
   */
  record Rows(
      InputFile file, long first, int group, long row, PageStart page, long count, double cost)
      implements Slice {
    @Override
    public Rows resized(long newCount, double newCost) {
      return new Rows(file, first, group, row, page, newCount, newCost);
    }
  }

  /** A file that the driver found to hold no table of matrices. */
  record Refused(InputFile file, Status status, String message) implements Slice {
    @Override
    public long first() {
      return 0;
    }

    @Override
    public long count() {
      return 1;
    }

    @Override
    public double cost() {
      return Cost.FILE;
    }

    @Override
    public Refused resized(long newCount, double newCost) {
      return this;
    }
  }
}
