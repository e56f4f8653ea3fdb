"""Words for the activities of ISIC Rev. 4, a module a language. All of it is model-labelled.

`TERMS` maps divisions or groups ("10", "10-33", "011-013") to stems that are joined by `|`. A stem
matches the start of a word, or with `$` a whole word. In Chinese, Japanese and Korean it matches
anywhere, and in Arabic script its spaces are optional. What follows a word of `EXCEPT` is not part
of the sector.
"""
