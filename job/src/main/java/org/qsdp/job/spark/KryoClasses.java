package org.qsdp.job.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.serializer.KryoRegistrator;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.worker.Assignment;
import org.qsdp.job.worker.Renaming;

/** Registers all that goes through Kryo. Spark's Kryo cannot take a record apart by itself. */
public final class KryoClasses implements KryoRegistrator {
  @Override
  public void registerClasses(Kryo kryo) {
    kryo.register(Object[].class);
    kryo.register(Batch.class, new BatchSerializer());
    // These hold data of many types, and each is sent once.
    kryo.register(Assignment.class, new JavaSerializer());
    kryo.register(Renaming.class, new JavaSerializer());
  }

  private static final class BatchSerializer extends Serializer<Batch> {
    @Override
    public void write(Kryo kryo, Output out, Batch batch) {
      out.writeVarInt(batch.number(), true);
      out.writeVarInt(batch.units().size(), true);
      batch.units().forEach(unit -> out.writeVarInt(unit, true));
    }

    @Override
    public Batch read(Kryo kryo, Input in, Class<Batch> type) {
      int number = in.readVarInt(true);
      List<Integer> units = new ArrayList<>();
      for (int left = in.readVarInt(true); left > 0; left--) {
        units.add(in.readVarInt(true));
      }
      return new Batch(number, units);
    }
  }
}
