package org.stochrt.formats.recording;

/**
 * What a recording says of who ended a sleep.
 *
 * @param pid the thread that was running, or 0
 */
public record Waker(Kind kind, int pid) {
  /** How much is known. */
  public enum Kind {
    /** That thread woke it. */
    THREAD,
    /** A timer or a device did. */
    INTERRUPT,
    /** An interrupt did, which a thread on another CPU may have sent. */
    ANY_OTHER_CPU,
    /** That thread was running, and may only have been interrupted. */
    ANY
  }

  static final Waker NONE = new Waker(Kind.INTERRUPT, 0);
  private static final Kind[] KINDS = Kind.values();

  @SuppressWarnings("EnumOrdinal") // It is packed in memory only, and read back through KINDS.
  long packed() {
    return (long) pid * KINDS.length + kind.ordinal();
  }

  static Waker unpacked(long word) {
    return new Waker(KINDS[(int) (word % KINDS.length)], (int) (word / KINDS.length));
  }

  boolean isUnsure() {
    return kind == Kind.ANY || kind == Kind.ANY_OTHER_CPU;
  }
}
