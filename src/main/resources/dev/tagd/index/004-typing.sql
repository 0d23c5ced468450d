-- A path can have several problems of one kind: one for each action, and for each rule of a file.
CREATE TABLE problem_by_subject (
  path    BLOB NOT NULL,
  kind    TEXT NOT NULL,
  subject TEXT NOT NULL,
  message BLOB NOT NULL,
  PRIMARY KEY (path, kind, subject)
) WITHOUT ROWID;

-- The message of a failed action starts with "action NAME failed for ".
INSERT INTO problem_by_subject
SELECT path, kind,
  CASE kind
    WHEN 'action' THEN CAST(substr(message, 8, instr(message, CAST(' failed for ' AS BLOB)) - 8) AS TEXT)
    ELSE ''
  END,
  message
FROM problem;

DROP TABLE problem;
ALTER TABLE problem_by_subject RENAME TO problem;

-- Earlier versions dropped digits from values such as 01234, and missed names without quotes.
UPDATE folder SET reread = 1;
