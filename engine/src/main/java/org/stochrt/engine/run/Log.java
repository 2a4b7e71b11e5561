package org.stochrt.engine.run;

import java.util.ServiceLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.spi.SLF4JServiceProvider;

/** Stays off SLF4J if the host has no provider, since SLF4J would then print a complaint. */
final class Log {
  private Log() {}

  static Logger of(Class<?> source) {
    return hasProvider() ? LoggerFactory.getLogger(source) : NOPLogger.NOP_LOGGER;
  }

  private static boolean hasProvider() {
    try {
      return System.getProperty("slf4j.provider") != null
          || ServiceLoader.load(SLF4JServiceProvider.class, LoggerFactory.class.getClassLoader())
              .stream()
              .findAny()
              .isPresent();
    } catch (NoClassDefFoundError e) {
      // The host chose SLF4J 1, which has no providers, and so will have bound it.
      return true;
    }
  }
}
