-- notes: What was assumed or adjusted in making each table and result.
--   position: The order of the notes, from 1.
--   topic: A short key that notes of the same kind share.
--   text: The note.
--   level: warning if you should act or doubt the result, else assumption.
--   share: How much of the table or result the note touches, from 0 to 1; empty if that is not
--       known. Below a thousandth, a note is no warning.
-- @stores notes: topic, text VARCHAR; position INTEGER
-- @key dataset, region, year, result, variant, position
CREATE VIEW notes_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    nullif(result, '') AS result, nullif(variant, '') AS variant, position, topic, text,
    CASE
        WHEN topic IN ($WARNINGS) AND coalesce(share, 1) >= $NEXT_TO_NOTHING THEN 'warning'
        ELSE 'assumption'
    END AS level,
    share,
    is_latest, commit_number, replaced_in
FROM _rows('notes')
LEFT JOIN _note_shares() USING (entry_id, position);
