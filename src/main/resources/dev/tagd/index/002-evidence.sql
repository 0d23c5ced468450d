-- 1 if the folder has a name, such as .git, that marks it as another program's.
ALTER TABLE folder ADD COLUMN marked INTEGER NOT NULL DEFAULT 0;

-- JSON: the contents that the file had before, and how it came by its tags.
ALTER TABLE entry ADD COLUMN lineage TEXT;

-- The entries whose own tags have stamps or conflicting values.
CREATE TABLE noted_entry (
  entry        INTEGER NOT NULL PRIMARY KEY,
  oldest_stamp INTEGER,          -- in seconds
  conflicts    INTEGER NOT NULL
);
CREATE INDEX noted_entry_stamp ON noted_entry (oldest_stamp);
CREATE INDEX noted_entry_conflicts ON noted_entry (conflicts) WHERE conflicts > 0;

-- A change that tagd held back, for a person to settle. Ids are never used again.
CREATE TABLE doubt (
  id      INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  time    INTEGER NOT NULL,
  kind    TEXT    NOT NULL,
  entry   INTEGER NOT NULL,
  former  INTEGER,               -- the entry that had its place before
  tags    TEXT    NOT NULL,
  message BLOB    NOT NULL,
  UNIQUE (entry, kind)
);

-- The last few minutes' edits in stores that removed a tag or replaced a value.
CREATE TABLE outside_edit (
  id     INTEGER NOT NULL PRIMARY KEY,
  entry  INTEGER NOT NULL,
  time   INTEGER NOT NULL,
  kind   INTEGER NOT NULL,       -- 0 in an attribute, 1 on a line, 2 the whole line went
  tags   TEXT    NOT NULL,       -- those that were removed
  merged INTEGER NOT NULL
);
CREATE INDEX outside_edit_entry ON outside_edit (entry);

-- The next merge lists what the brake holds as doubts.
UPDATE dirty_group SET state = 0 WHERE state = 2;

-- Version 1 took the stamps on a line from a newer tagd for a tag.
INSERT INTO noted_entry SELECT id, 0, 0 FROM entry
  WHERE instr(own, 'tagd.changed={') OR instr(own, 'tagd.conflicts={');
DELETE FROM journal_change WHERE old_tag || new_tag GLOB 'tagd.changed={*'
  OR old_tag || new_tag GLOB 'tagd.conflicts={*' OR old_tag || new_tag GLOB 'tagd.unshared=[[]*';
