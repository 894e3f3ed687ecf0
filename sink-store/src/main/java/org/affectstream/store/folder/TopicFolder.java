package org.affectstream.store.folder;

import static org.affectstream.store.folder.FolderFiles.list;
import static org.affectstream.store.folder.FolderFiles.nameOf;
import static org.affectstream.store.folder.FolderFiles.reason;
import static org.affectstream.store.folder.FolderFiles.sync;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.store.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * One topic's files, and the only way to change them.
 *
 * <p>Design. A new file is first written whole, as a draft. Then, under a lock, the ledger is
 * replaced by one that holds the new offsets and names the draft; only after that is the draft
 * renamed into the folder, and any files that it replaces deleted. A crash before the ledger's
 * rename leaves a draft that nobody reads. After it, the remaining steps can be repeated without
 * harm, and whoever takes the lock next does them. A writer compares the ledger with the offsets it
 * started from, so one that slept through a rebalance cannot store the same records again.
 */
public final class TopicFolder<R> {
  /** Ledgers, locks and drafts. Readers of Parquet pass over names that start like this. */
  static final String BOOKS = "_ledger";

  private static final String SUFFIX = ".parquet";
  private static final Duration LOCK_WAIT = Duration.ofSeconds(10);
  private static final DateTimeFormatter NAME_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssSSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Path archive;
  private final Table<R> table;
  private final Path folder;
  private final Path books;
  private final Path ledgerFile;
  private final @Nullable Footers footers;

  public TopicFolder(Path archive, Table<R> table) {
    this(archive, table, null);
  }

  /** For a reader that opens the same files again and again. */
  public TopicFolder(Path archive, Table<R> table, @Nullable Footers footers) {
    this.footers = footers;
    this.archive = archive;
    this.table = table;
    folder = archive.resolve(table.topic().name());
    books = archive.resolve(BOOKS).resolve(table.topic().name());
    ledgerFile = books.resolve("ledger.json");
  }

  public static List<TopicFolder<?>> all(Path archive) {
    return Table.all().stream()
        .<TopicFolder<?>>map(table -> new TopicFolder<>(archive, table))
        .toList();
  }

  public Table<R> table() {
    return table;
  }

  /** The files, oldest first, without those that a half-done change has replaced. */
  public List<Path> files() {
    Ledger.Change change = peek().change();
    List<Path> files = list(folder, SUFFIX);
    if (change.draft() == null || files.contains(folder.resolve(change.name()))) {
      Set<String> replaced = Set.copyOf(change.replaces());
      return files.stream().filter(file -> !replaced.contains(nameOf(file))).toList();
    }
    return files;
  }

  public StoredFile<R> open(Path file) {
    return new StoredFile<>(file, table, footers);
  }

  /** Opens each file in turn. A damaged one is named in a warning, and passed over. */
  public void forEachFile(Feedback feedback, Consumer<StoredFile<R>> action) {
    for (Path path : files()) {
      try (StoredFile<R> file = open(path)) {
        action.accept(file);
      } catch (DamagedFileException e) {
        feedback.warn(e.asWarning());
      }
    }
  }

  public Draft<R> draft() {
    try {
      return new Draft<>(
          Files.createDirectories(books).resolve(UUID.randomUUID() + Draft.SUFFIX), table);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** The ledger as it stands, without the lock, so that a read-only archive can be read. */
  public Ledger peek() {
    try {
      return ArchiveFormat.parse(Files.readString(ledgerFile), Ledger.class, ledgerFile);
    } catch (IOException e) {
      return Ledger.EMPTY;
    }
  }

  /** Why a writer would refuse the ledger, if it would. */
  public Optional<String> ledgerFault() {
    try {
      readLedger();
      return Optional.empty();
    } catch (NoSuchFileException rebuiltWhenNeeded) {
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(ledgerFile + ": cannot be read: " + reason(e));
    } catch (InputException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Whether the newest change was cut short, so that other programs see too little or too much. */
  public boolean isHalfChanged() {
    Ledger.Change change = peek().change();
    return (change.draft() != null && Files.exists(books.resolve(change.draft())))
        || change.replaces().stream().anyMatch(name -> Files.exists(folder.resolve(name)));
  }

  /** Finishes the newest change, deletes drafts untouched for that long, and gives the ledger. */
  public Ledger recover(Duration abandonedAfter) {
    return locked(
        ledger -> {
          long limit = System.currentTimeMillis() - abandonedAfter.toMillis();
          for (Path draft : list(books, Draft.SUFFIX)) {
            if (draft.toFile().lastModified() <= limit) {
              Files.deleteIfExists(draft);
            }
          }
          return ledger;
        });
  }

  /**
   * Adds a finished draft, if there is one, and moves the ledger on.
   *
   * @param from the offsets at which the caller started
   * @return false, with nothing changed, if another writer has moved any of them since
   */
  public boolean append(
      @Nullable Draft<R> draft, Map<String, Long> from, UnaryOperator<Ledger> update) {
    return append(draft, from, () -> false, update);
  }

  /** Likewise, and returns false too if the draft proves outdated once the lock is held. */
  public boolean append(
      @Nullable Draft<R> draft,
      Map<String, Long> from,
      BooleanSupplier outdated,
      UnaryOperator<Ledger> update) {
    return locked(
        ledger -> {
          boolean current =
              !outdated.getAsBoolean()
                  && from.entrySet().stream()
                      .allMatch(start -> ledger.offset(start.getKey()) == start.getValue());
          if (current) {
            commit(update.apply(ledger), draft, NAME_TIME.format(Instant.now()), List.of());
          }
          return current;
        });
  }

  /** Puts a finished draft, or nothing, in the place of these files. */
  public void replace(List<Path> files, @Nullable Draft<R> draft) {
    List<String> names = files.stream().map(FolderFiles::nameOf).toList();
    locked(
        ledger -> {
          for (Path file : files) {
            if (!Files.exists(file)) {
              throw new NoSuchFileException(file.toString());
            }
          }
          commit(ledger, draft, names.get(0).split("[-.]", 2)[0], names);
          return ledger;
        });
  }

  private interface Step<T> {
    T run(Ledger ledger) throws IOException;
  }

  private <T> T locked(Step<T> step) {
    try (FolderLock unused =
        FolderLock.take(archive, table.topic().name(), LOCK_WAIT)
            .orElseThrow(
                () ->
                    new IOException(
                        "another process has held its lock for " + LOCK_WAIT.toSeconds() + " s"))) {
      Files.createDirectories(folder);
      Files.createDirectories(books);
      Ledger ledger = load();
      carryOut(ledger.change());
      return step.run(ledger);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private Ledger load() throws IOException {
    if (Files.notExists(ledgerFile)) {
      Map<String, Long> offsets = new HashMap<>();
      Map<String, Ledger.Mark> marks = new HashMap<>();
      forEachFile(Feedback.NONE, file -> file.contents().advance(offsets, marks));
      return Ledger.EMPTY.movedTo(offsets, marks);
    }
    return readLedger();
  }

  private Ledger readLedger() throws IOException {
    String json = new String(Files.readAllBytes(ledgerFile), StandardCharsets.UTF_8);
    try {
      return ArchiveFormat.parse(json, Ledger.class, ledgerFile);
    } catch (IOException e) {
      throw new InputException(
          ledgerFile + ": is damaged; delete it, and it is rebuilt from the topic's files", e);
    }
  }

  private void commit(Ledger ledger, @Nullable Draft<R> draft, String time, List<String> replaces)
      throws IOException {
    if (draft != null && !Files.exists(draft.path())) {
      throw new NoSuchFileException(draft.path().toString());
    }
    String name = time + "-" + UUID.randomUUID().toString().substring(0, 8) + SUFFIX;
    Ledger.Change change =
        new Ledger.Change(draft == null ? null : nameOf(draft.path()), name, replaces);
    WholeFile.write(ledgerFile, Json.MAPPER.writeValueAsBytes(ledger.with(change)));
    if (draft != null) {
      draft.markCommitted();
    }
    sync(books);
    carryOut(change);
  }

  private void carryOut(Ledger.Change change) throws IOException {
    if (change.draft() != null && Files.exists(books.resolve(change.draft()))) {
      Files.move(
          books.resolve(change.draft()),
          folder.resolve(change.name()),
          StandardCopyOption.ATOMIC_MOVE);
      sync(folder);
    }
    boolean deleted = false;
    for (String name : change.replaces()) {
      deleted |= Files.deleteIfExists(folder.resolve(nameOf(Path.of(name))));
    }
    if (deleted) {
      sync(folder);
    }
  }

  private UncheckedIOException failed(IOException e) {
    return new UncheckedIOException(folder + ": cannot be written: " + reason(e), e);
  }
}
