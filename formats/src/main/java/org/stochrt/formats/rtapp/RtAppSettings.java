package org.stochrt.formats.rtapp;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Timebase;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Node;

/**
 * The keys of one rt-app object. Letter case counts, and of a setting that is given twice the last
 * does.
 */
record RtAppSettings(List<Node.Entry> entries) {
  static final RtAppSettings NONE = new RtAppSettings(List.of());

  static RtAppSettings of(Node node, String what) {
    return new RtAppSettings(node.entries(what));
  }

  Optional<Node> find(String key) {
    return Lists.reverse(entries).stream()
        .filter(entry -> entry.key().equals(key))
        .map(Node.Entry::value)
        .findFirst();
  }

  Optional<Long> whole(String key, long min) {
    return find(key).map(node -> whole(node, key, min));
  }

  static long whole(Node node, String key, long min) {
    String what = "'" + key + "'";
    return node.parse(what, text -> Numbers.whole(text, what, min, Timebase.MAX_TICKS));
  }

  /** Returns the CPUs that are listed, if any. */
  List<String> cpus() {
    return find("cpus").stream()
        .flatMap(list -> list.items("'cpus'").stream())
        .map(cpu -> cpu.parse("a CPU", text -> "CPU" + Numbers.whole(text, "a CPU", 0, 4095)))
        .distinct()
        .toList();
  }
}
