-- cost_of_living: What each stored price shock does to the basket of each final category.
--   scenario: The scenario's name.
--   category: The final category, such as a decile of households, or exports.
--   purchases: What the category buys, imports included, without the taxes on its purchases.
--   price_change: The mean change in the prices of its purchases, in percent.
--   extra_cost: What the same purchases cost more.
-- @stores cost_of_living: category VARCHAR; purchases, price_change DOUBLE
-- @key dataset, region, year, scenario, category
-- @references tables
CREATE VIEW cost_of_living_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS scenario, category, unit, purchases, price_change,
    purchases * price_change / 100 AS extra_cost,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('cost_of_living');
