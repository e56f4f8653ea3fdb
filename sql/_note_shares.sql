-- _note_shares: Internal. How much of its table or result a note touches, where that is known.
-- @stores note_shares: position INTEGER; share DOUBLE
CREATE MACRO _note_shares() AS TABLE
SELECT entry_id, position, share FROM _files('note_shares');
