-- groupings: The stored groups of sectors and of regions.
--   members: sectors or regions.
--   code: The member's code.
--   year: The year that the line holds for; empty for all years.
--   version: The grouping's version, counted from 1.
-- @stores groups: code, group_code VARCHAR; valid_year INTEGER
-- @key grouping, code, year
CREATE VIEW groupings_history AS
SELECT
    dataset AS "grouping", version,
    method AS members, code, valid_year AS year, group_code,
    is_latest, commit_number, replaced_in
FROM _rows('groups');
