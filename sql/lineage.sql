-- lineage: The inputs of each table and result, one row an input.
--   parameters: The method's parameters, as JSON.
--   role: What the input was used as, such as national or accounts.
--   input: The input's full address.
--   input_dataset: The input's dataset, or the name of a calibration.
--   input_region: The input's region.
--   input_year: The input's year.
--   input_version: The input's version.
--   input_result: Which result the input is; empty for a table.
--   input_is_latest: Whether that version is still the input's latest.
--   pinned: Whether the version was asked for by number, so that refresh keeps it.
-- @key dataset, region, year, result, variant, role, input, input_result
CREATE VIEW lineage_history AS
WITH catalog AS MATERIALIZED (SELECT * FROM _entries())
SELECT
    e.dataset, e.region, e.region_name, e.region_name_local, e.year, e.version,
    nullif(e.result, '') AS result, nullif(e.variant, '') AS variant, e.result_version,
    e.method, e.parameters, e.link.role AS role,
    CASE WHEN i.year = 0 THEN i.dataset ELSE concat_ws('/', i.dataset, i.region, i.year) END
        || '@' || i.version AS input,
    i.dataset AS input_dataset, i.region AS input_region, nullif(i.year, 0) AS input_year,
    i.version AS input_version, nullif(i.result, '') AS input_result,
    i.is_latest AS input_is_latest, e.link.pinned AS pinned,
    e.is_latest, e.commit_number, e.replaced_in
FROM (SELECT *, unnest(inputs) AS link FROM catalog) AS e
JOIN catalog AS i ON i.entry_id = e.link.entry_id;
