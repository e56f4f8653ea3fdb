-- bilateral_flows: The cells of multi-region tables: what each user in a region buys from each
--       partner, the region itself included. A cell that is not listed is zero.
--   partner: The selling region's code.
--   partner_name: The selling region's name in English.
--   block: intermediate, or final.
--   row_code: The product.
--   col_code: The buying sector or final category; exports.abroad for what leaves the table.
--   part: Which part of a split country buys, such as CN1; else the region.
--   partner_part: Which part of a split country sells; else the partner.
--   value: The flow.
-- @stores flows: row_position, col_position INTEGER; value DOUBLE
CREATE VIEW bilateral_flows_history AS
SELECT
    f.dataset, f.region, f.region_name, f.region_name_local, f.year, f.version,
    seller.line_region AS partner, named.name AS partner_name,
    buyer.block, seller.code AS row_code, buyer.code AS col_code,
    buyer.producer AS part, seller.producer AS partner_part, f.unit, f.value,
    f.is_latest, f.commit_number, f.replaced_in
FROM _rows('flows') AS f
JOIN _flow_lines() AS seller
    ON seller.entry_id = f.entry_id
    AND seller.position = f.row_position
    AND seller.block = 'product'
JOIN _flow_lines() AS buyer
    ON buyer.entry_id = f.entry_id AND buyer.position = f.col_position AND buyer.side = 'column'
LEFT JOIN _regions() AS named ON named.code = seller.line_region;
