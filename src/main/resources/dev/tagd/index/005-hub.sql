-- The contents that this machine has told the hub about.
CREATE TABLE hub_content (
  hash   BLOB    NOT NULL PRIMARY KEY,
  seen   TEXT    NOT NULL, -- what the hub held at the last exchange, with what was sent since
  places INTEGER NOT NULL, -- a digest of the paths that it was told
  others INTEGER NOT NULL, -- how many other machines have it
  merged INTEGER NOT NULL  -- 0 while seen is only what this machine has sent
) WITHOUT ROWID;

-- The contents that are to be compared with the hub.
CREATE TABLE hub_outbox (
  hash     BLOB    NOT NULL PRIMARY KEY,
  ticket   INTEGER NOT NULL, -- changes whenever the row is queued again
  ready    INTEGER NOT NULL, -- 0 while it waits for a merge or a hash
  must_ask INTEGER NOT NULL, -- whether the hub may have news of it
  ledger   TEXT,             -- what people here have changed, and is not sent yet
  own      TEXT              -- what those keys came to
) WITHOUT ROWID;

-- The machine that a batch came from, through the hub.
ALTER TABLE journal_batch ADD COLUMN machine TEXT NOT NULL DEFAULT '';
