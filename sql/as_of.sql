-- as_of: as_of('multipliers_history', 12) is that view as it stood after commit 12.
CREATE MACRO as_of(history_view, last_commit) AS TABLE
SELECT * EXCLUDE (is_latest, commit_number, replaced_in)
FROM query_table(history_view)
WHERE commit_number <= last_commit AND coalesce(replaced_in > last_commit, true);
