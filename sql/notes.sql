-- notes: What was assumed or adjusted in making each table and result.
--   position: The order of the notes, from 1.
--   topic: A short key that notes of the same kind share.
--   text: The note.
--   level: warning if you should act or doubt the result, else assumption.
-- @stores notes: topic, text VARCHAR; position INTEGER
-- @key dataset, region, year, result, variant, position
CREATE VIEW notes_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    nullif(result, '') AS result, nullif(variant, '') AS variant, position, topic, text,
    CASE WHEN topic IN ($WARNINGS) THEN 'warning' ELSE 'assumption' END AS level,
    is_latest, commit_number, replaced_in
FROM _rows('notes');
