package org.stochrt.model.rules;

/** Hears what a {@link Machine} does beyond ending jobs, to show a schedule. */
public interface MachineEvents {
  /** A job was released, and has taken no step yet. */
  void released(ActiveJob job);

  /** A job began to run on one of its processor's cores. */
  void started(ActiveJob job, int core);

  /** A job fell asleep. */
  void slept(ActiveJob job);

  /** A job left its core, or woke. */
  void stopped(ActiveJob job);

  /** A job took a lock, or freed it. */
  void locked(ActiveJob job, String lock, boolean takes);

  /** A job signalled another. */
  void signalled(ActiveJob job, ActiveJob target);
}
