package org.stochrt.engine;

import com.google.inject.AbstractModule;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scopes;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.Multibinder;
import java.util.List;
import java.util.Set;
import org.stochrt.api.Analyzer;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;
import org.stochrt.engine.load.Registry;

/**
 * Binds {@link Stochrt} in a Guice injector. Other modules can add an {@link Analyzer}, {@link
 * Scheduler}, {@link DistributionType} or {@link Format} with a multibinder.
 */
public final class StochrtModule extends AbstractModule {
  private final Extensions found;

  /** Creates a module with the installed extensions. */
  public StochrtModule() {
    this(Extensions.installed());
  }

  /** Creates a module with the given extensions. */
  public StochrtModule(Extensions extensions) {
    found = extensions;
  }

  @Override
  protected void configure() {
    Provider<Set<Analyzer>> analyzers =
        bindAll(Analyzer.class, found.analyzers(), new TypeLiteral<Set<Analyzer>>() {});
    Provider<Set<Scheduler>> schedulers =
        bindAll(Scheduler.class, found.schedulers(), new TypeLiteral<Set<Scheduler>>() {});
    Provider<Set<DistributionType>> distributions =
        bindAll(
            DistributionType.class,
            found.distributions(),
            new TypeLiteral<Set<DistributionType>>() {});
    Provider<Set<Format>> formats =
        bindAll(Format.class, found.formats(), new TypeLiteral<Set<Format>>() {});
    // A provider needs no reflection, so the package need not be opened on the module path.
    Provider<Stochrt> engine =
        () ->
            Stochrt.create(
                new Extensions(
                    new Registry(
                        analyzers.get(),
                        schedulers.get(),
                        distributions.get(),
                        formats.get(),
                        found.generators())));
    bind(Stochrt.class).toProvider(engine).in(Scopes.SINGLETON);
  }

  private <T> Provider<Set<T>> bindAll(Class<T> kind, List<T> extensions, TypeLiteral<Set<T>> set) {
    Multibinder<T> binder = Multibinder.newSetBinder(binder(), kind);
    extensions.forEach(extension -> binder.addBinding().toInstance(extension));
    return getProvider(Key.get(set));
  }
}
