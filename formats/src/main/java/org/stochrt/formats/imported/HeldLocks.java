package org.stochrt.formats.imported;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** The critical sections that a file states, less those that a task set cannot hold. */
public final class HeldLocks {
  /**
   * A job takes or frees a lock.
   *
   * @param at how long it has run by then
   */
  public record Access(String lock, boolean takes, BigDecimal at) {}

  private final Notes notes;
  private final BigDecimal least;
  private final SetMultimap<String, String> onlyWait = LinkedHashMultimap.create();
  private final Set<String> held = new HashSet<>();
  private final ListMultimap<String, TaskSpec.Section> sections = LinkedListMultimap.create();
  private final SetMultimap<String, String> users = LinkedHashMultimap.create();
  private final SetMultimap<String, Optional<String>> cores = LinkedHashMultimap.create();
  private final Set<String> refused = new HashSet<>();

  /**
   * Starts with no lock.
   *
   * @param least the length that an empty section gets, of which each time is a multiple
   */
  public HeldLocks(Notes notes, BigDecimal least) {
    this.notes = notes;
    this.least = least;
  }

  /**
   * Adds what each job of a task does, in order.
   *
   * @param core its core, or nothing if it runs on several
   * @param work the least that a job runs
   */
  public void add(String task, Optional<String> core, List<Access> accesses, BigDecimal work) {
    List<Access> empty = new ArrayList<>();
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
          held.add(access.lock);
          add(task, access.lock, start, access.at);
        } else {
          empty.add(access);
        }
      }
    }
    for (Access access : empty) {
      BigDecimal start = access.at.min(work.subtract(least));
      if (start.signum() < 0) {
        onlyWait.put(task, access.lock);
      } else if (sections.get(task).stream().noneMatch(own -> covers(own, access.lock, start))) {
        add(task, access.lock, start, start.add(least));
      }
    }
    if (!nested || !open.isEmpty()) {
      accesses.forEach(
          access -> refuse(task, access.lock, "are not freed in the same job, or not in order"));
    }
  }

  private void add(String task, String lock, BigDecimal from, BigDecimal to) {
    sections.put(
        task, new TaskSpec.Section(lock, Time.of(from), Time.of(to.subtract(from)), Place.NOWHERE));
  }

  private static boolean covers(TaskSpec.Section section, String lock, BigDecimal instant) {
    BigDecimal into = instant.subtract(section.start().amount());
    return section.lock().equals(lock)
        && into.signum() >= 0
        && into.compareTo(section.length().amount()) < 0;
  }

  /** Leaves a lock out for all its users, because of what it does in one of them. */
  public void refuse(String task, String lock, String reason) {
    users.put(lock, task);
    refused.add(lock);
    notes.onCore(task, EITHER, "the locks of %s that " + reason + " are not modelled");
  }

  /** Returns a task's sections, once all tasks have been added. */
  public List<TaskSpec.Section> of(String task) {
    for (String lock : users.keySet()) {
      if (!users.containsEntry(lock, task) || isModelled(lock) || users.get(lock).size() == 1) {
        continue;
      }
      notes.onCore(
          task,
          EITHER,
          "the waits of %s for locks"
              + (refused.contains(lock) ? "" : " that are used on several cores")
              + " are not modelled");
    }
    if (onlyWait.get(task).stream().anyMatch(this::canBlock)) {
      notes.onCore(
          task, EITHER, "the waits of %s for locks, in jobs with no work, are not modelled");
    }
    List<TaskSpec.Section> own =
        sections.get(task).stream().filter(section -> canBlock(section.lock())).toList();
    if (own.stream().anyMatch(section -> section.length().amount().compareTo(least) == 0)) {
      notes.follow(task, Convention.SHORTEST_SECTION, least.toPlainString());
    }
    return own;
  }

  /** Returns the users of each lock that can block. */
  public List<Set<String>> contenders() {
    return users.keySet().stream().filter(this::canBlock).map(users::get).toList();
  }

  private boolean canBlock(String lock) {
    return isModelled(lock) && held.contains(lock);
  }

  private boolean isModelled(String lock) {
    return !refused.contains(lock)
        && users.get(lock).size() > 1
        && cores.get(lock).size() == 1
        && !cores.containsEntry(lock, Optional.empty());
  }
}
