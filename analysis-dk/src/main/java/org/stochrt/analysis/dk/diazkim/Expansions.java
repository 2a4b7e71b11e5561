package org.stochrt.analysis.dk.diazkim;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.util.concurrent.ExecutionError;
import com.google.common.util.concurrent.UncheckedExecutionException;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.model.arithmetic.Mass;

/** Execution times on grids. A task is in every level below it, so the levels share these. */
final class Expansions {
  private record Key(Distribution execution, long step, Rounding rounding, long last) {}

  private final LoadingCache<Key, Mass> known =
      CacheBuilder.newBuilder()
          .maximumWeight(Grid.MOST_CELLS)
          .weigher((Key key, Mass mass) -> mass.length())
          .build(CacheLoader.from(Expansions::expand));

  /** Returns the distribution of the smaller of a time's cell and the cell {@code last}. */
  Mass of(Distribution execution, long step, Rounding rounding, long last) {
    try {
      return known.getUnchecked(new Key(execution, step, rounding, last));
    } catch (UncheckedExecutionException | ExecutionError e) {
      // The engine tells bad input from a plug-in's fault by the type, which the cache wraps.
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  private static Mass expand(Key key) {
    Pmf pmf = key.execution.mass(key.step, key.rounding, key.last * key.step);
    long first = pmf.size() > 0 ? pmf.value(0) : key.last;
    double[] cells = new double[(int) (key.last - first + 1)];
    for (int i = 0; i < pmf.size(); i++) {
      cells[(int) (pmf.value(i) - first)] = pmf.probability(i);
    }
    cells[cells.length - 1] += pmf.tail();
    return Mass.of(first, cells);
  }
}
