-- price_effects: What each stored price shock does to each sector's price. In a multi-region
--       model, every region has its rows, wherever the shock began.
--   scenario: The scenario's name.
--   price_change: The change in the price of the sector's output, in percent.
--   is_administered: Whether the scenario sets this price.
-- @stores price_effects: sector, sector_name, sector_name_local VARCHAR; is_administered INTEGER;
--       price_change DOUBLE
-- @key dataset, region, year, scenario, sector
-- @references tables
CREATE VIEW price_effects_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version,
    variant AS scenario, sector, sector_name, sector_name_local, price_change,
    is_administered = 1 AS is_administered,
    is_latest, commit_number, replaced_in
FROM _rows_while_inputs_last('price_effects');
