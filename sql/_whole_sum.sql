-- _whole_sum: Internal. A sum in the largest of its terms' scales; empty if a term is.
CREATE MACRO _whole_sum(figure, scale) AS
CASE
    WHEN count(figure) < count(*) THEN NULL
    WHEN min(scale) = max(scale) THEN sum(figure)
    ELSE sum(figure * scale) / max(scale)
END;
