-- A content's line is now its state, which tagd converts after this script. A machine that has lost
-- its index needs nothing but that state.
ALTER TABLE tagd.location DROP COLUMN seen;
