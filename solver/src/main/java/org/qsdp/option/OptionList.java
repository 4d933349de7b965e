package org.qsdp.option;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Options that each change an immutable object, such as a problem or its settings.
 *
 * @param <S> the type of that object
 */
public final class OptionList<S> {
  private record Effect<S, T>(Option<T> option, BiFunction<S, T, S> change) {
    S apply(S subject, OptionValues values) {
      return values.has(option) ? change.apply(subject, values.get(option)) : subject;
    }
  }

  private final List<Effect<S, ?>> effects = new ArrayList<>();

  OptionList() {}

  <T> Option<T> add(Option<T> option, BiFunction<S, T, S> change) {
    effects.add(new Effect<>(option, change));
    return option;
  }

  /** The options, in the order of their declaration. */
  public List<Option<?>> options() {
    return effects.stream().<Option<?>>map(Effect::option).toList();
  }

  /** The option with this key, which must be in the list. */
  public Option<?> named(String key) {
    return options().stream().filter(option -> option.key().equals(key)).findFirst().orElseThrow();
  }

  /** The subject, changed by each of these options that has been given. */
  public S apply(S subject, OptionValues values) {
    S changed = subject;
    for (Effect<S, ?> effect : effects) {
      changed = effect.apply(changed, values);
    }
    return changed;
  }
}
