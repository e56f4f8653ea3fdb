-- tables: One row a table.
--   kind: supply-use, symmetric or accounts.
--   flows: total, or split by origin; empty for accounts.
--   axis: Whether a symmetric table or accounts are by product or by industry, if known.
--   sector_count: The number of sectors.
--   parameters: The method's parameters, as JSON.
--   iterations: The iterations that balancing took, if it was balanced.
--   margin_error: The largest relative margin error that balancing left.
--   created_at: When it was written, in UTC.
--   package_version: The version of iowarehouse that wrote it.
-- @key dataset, region, year
-- @references regions
CREATE VIEW tables_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version,
    parent, kind, flows, axis, sector_count, unit, method, parameters, iterations, margin_error,
    created_at, package_version, valuation, prices, employment_unit,
    is_latest, commit_number, replaced_in
FROM _entries()
LEFT JOIN _facts() USING (entry_id)
WHERE result = '';
