"""Operations: each pulls tables out, calls `ioanalytics`, and writes at most one commit."""
