-- bilateral_balances: Each region's trade with each other one, gross and in value added.
--   to_region: The partner's code.
--   to_region_name: The partner's name in English.
--   gross_exports: Sales to the partner.
--   gross_imports: Purchases from the partner.
--   gross_balance: Gross exports less gross imports.
--   value_added_exports: The region's value added in the partner's final use, by any route.
--   value_added_imports: The partner's value added in the region's final use.
--   value_added_balance: Value added exports less value added imports.
-- @stores balances: to_region VARCHAR; gross_exports, gross_imports, value_added_exports,
--       value_added_imports DOUBLE
-- @key dataset, region, year, to_region
-- @references tables
CREATE VIEW bilateral_balances_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    to_region, to_region_name, unit,
    gross_exports, gross_imports, gross_exports - gross_imports AS gross_balance,
    value_added_exports, value_added_imports,
    value_added_exports - value_added_imports AS value_added_balance,
    is_latest, commit_number, replaced_in
FROM _rows('balances')
LEFT JOIN (SELECT code, name AS to_region_name FROM _regions()) ON code = to_region;
