package org.stochrt.formats.imported;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.spec.TaskSpec;

/** The critical sections that a file states, less those that a task set cannot hold. */
public final class HeldLocks {
  /**
   * A job takes or frees a lock.
   *
   * @param at how long it has run by then
   */
  public record Access(String lock, boolean takes, BigDecimal at) {}

  private final Notes notes;
  private final ListMultimap<String, TaskSpec.Section> sections = LinkedListMultimap.create();
  private final SetMultimap<String, String> users = LinkedHashMultimap.create();
  private final SetMultimap<String, Optional<String>> cores = LinkedHashMultimap.create();
  private final Set<String> refused = new HashSet<>();

  /** Starts with no lock. */
  public HeldLocks(Notes notes) {
    this.notes = notes;
  }

  /**
   * Adds what each job of a task does, in order.
   *
   * @param core its core, or nothing if it runs on several
   */
  public void add(String task, Optional<String> core, List<Access> accesses) {
    Deque<Access> open = new ArrayDeque<>();
    boolean nested = true;
    for (Access access : accesses) {
      users.put(access.lock, task);
      cores.put(access.lock, core);
      if (access.takes) {
        nested &= open.stream().noneMatch(outer -> outer.lock.equals(access.lock));
        open.push(access);
      } else if (open.isEmpty() || !open.element().lock.equals(access.lock)) {
        nested = false;
      } else {
        BigDecimal start = open.pop().at;
        if (access.at.compareTo(start) > 0) {
          sections.put(
              task,
              new TaskSpec.Section(
                  access.lock, Time.of(start), Time.of(access.at.subtract(start)), Place.NOWHERE));
        }
      }
    }
    if (!nested || !open.isEmpty()) {
      accesses.forEach(
          access -> refuse(task, access.lock, "are not freed in the same job, or not in order"));
    }
  }

  /** Leaves a lock out for all its users, because of what it does in one of them. */
  public void refuse(String task, String lock, String reason) {
    users.put(lock, task);
    refused.add(lock);
    notes.guess(task, "the locks of %s that " + reason + " are not modelled");
  }

  /** Returns a task's sections, once all tasks have been added. */
  public List<TaskSpec.Section> of(String task) {
    for (String lock : users.keySet()) {
      if (!users.containsEntry(lock, task) || isModelled(lock) || users.get(lock).size() == 1) {
        continue;
      }
      notes.guess(
          task,
          "the waits of %s for locks"
              + (refused.contains(lock) ? "" : " that are used on several cores")
              + " are not modelled");
    }
    return sections.get(task).stream().filter(section -> isModelled(section.lock())).toList();
  }

  /** Returns the users of each lock that can block. */
  public List<Set<String>> contenders() {
    return users.keySet().stream().filter(this::isModelled).map(users::get).toList();
  }

  private boolean isModelled(String lock) {
    return !refused.contains(lock)
        && users.get(lock).size() > 1
        && cores.get(lock).size() == 1
        && !cores.containsEntry(lock, Optional.empty());
  }
}
