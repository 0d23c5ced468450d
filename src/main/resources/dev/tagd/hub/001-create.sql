-- One row: the algorithm of all hashes here.
CREATE TABLE tagd.hashing (
  only_row  boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  algorithm text NOT NULL
);

CREATE TABLE tagd.machine (
  id          integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name        text NOT NULL UNIQUE,
  fingerprint text NOT NULL,               -- a digest of its system and its state folder's path
  token       text NOT NULL,               -- new with each exchange, which exposes a clone or a restore
  displaced   text[] NOT NULL DEFAULT '{}', -- the tokens of those that had this row before
  generation  integer NOT NULL DEFAULT 0,  -- rises when it sends everything again
  last_seen   timestamptz NOT NULL DEFAULT now(),
  files       bigint NOT NULL DEFAULT 0,
  away        bytea NOT NULL DEFAULT ''    -- its folders that are offline, each ended by a NUL
);

-- Whoever changes a content's line or locations holds the lock on its row here.
CREATE TABLE tagd.content (
  hash bytea PRIMARY KEY,
  line text NOT NULL DEFAULT ''
);

CREATE TABLE tagd.location (
  hash       bytea NOT NULL,
  machine    integer NOT NULL,
  generation integer NOT NULL,
  files      integer NOT NULL,
  paths      bytea NOT NULL, -- each ended by a NUL; empty if the machine tells none
  seen       text NOT NULL,  -- the line that the machine was last given
  PRIMARY KEY (hash, machine)
);
-- Only a query that says "machine + 0" can use this. While a machine joins, the statistics say that
-- it has no rows, and the planner would else read all of them to find one.
CREATE INDEX location_machine ON tagd.location ((machine + 0), generation);

-- The contents that have changed for a machine. A row commits with its change, and stays until
-- the machine has it, so the order of commits does not matter.
CREATE TABLE tagd.inbox (
  machine integer NOT NULL,
  hash    bytea NOT NULL,
  PRIMARY KEY (machine, hash)
);
