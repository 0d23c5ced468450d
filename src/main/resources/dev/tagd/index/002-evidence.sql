-- 1 if the folder has a name, such as .git, that marks it as another program's.
ALTER TABLE folder ADD COLUMN marked INTEGER NOT NULL DEFAULT 0;
